package cli

import (
	"cmp"
	"context"
	"iter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// A backend is the service, in this process or behind a connection.
type backend interface {
	Solve(context.Context, *minsumv1.SolveRequest) iter.Seq2[*minsumv1.SolveResponse, error]
	Evaluate(context.Context, *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error)
	NextTest(context.Context, *minsumv1.NextTestRequest) (*minsumv1.NextTestResponse, error)
}

// serverFlags say which server to use, if any, and how to reach it.
type serverFlags struct {
	address              string
	tls, plaintext, gzip bool
	pem                  tlsFiles
	tokenFile            string
	diagramNodes         int // for the service in this process
}

func (f *serverFlags) register(cmd *cobra.Command) {
	flags := pflag.NewFlagSet("server", pflag.ContinueOnError)
	flags.StringVar(&f.address, "server", "", "use the server at this `address`, or several with commas between (or set MINSUM_SERVER)")
	flags.BoolVar(&f.tls, "tls", false, "reach the server over TLS")
	flags.StringVar(&f.pem.authorities, "tls-ca", "", "use TLS, and trust the authorities in this PEM `file`")
	flags.StringVar(&f.pem.cert, "client-cert", "", "use TLS, and show the server the certificate in this PEM `file`")
	flags.StringVar(&f.pem.key, "client-key", "", "the PEM `file` with the key of --client-cert")
	flags.StringVar(&f.tokenFile, "token-file", "", "send the server the first token in this `file` (or set "+tokenVariable+")")
	flags.BoolVar(&f.plaintext, "plaintext", false, "send the token to another machine even without TLS")
	flags.BoolVar(&f.gzip, "gzip", false, "compress what is sent to the server")
	alsoFromEnvironment(flags)
	cmd.Flags().AddFlagSet(flags)
}

// registerLocal adds the flags for the service in this process.
func (f *serverFlags) registerLocal(cmd *cobra.Command) { diagramFlag(cmd.Flags(), &f.diagramNodes) }

func (f *serverFlags) remote() bool { return f.address != "" }

// open returns the backend and a function that releases it.
func (f *serverFlags) open(local server.Local) (backend, func(), error) {
	if local.MaxDiagramNodes = f.diagramNodes; !f.remote() {
		return local, func() {}, nil
	} else if f.diagramNodes != server.Defaults().Limits.DiagramNodes {
		return nil, nil, usagef("--max-diagram-nodes: a server has its own limit; give the flag to minsum serve")
	}
	c, err := f.connect()
	if err != nil {
		return nil, nil, err
	}
	return c, func() { _ = c.Close() }, nil
}

// connect returns a client for the server. The caller must close it.
func (f *serverFlags) connect() (*client.Client, error) {
	secure, tlsErr := f.pem.read("client", "--tls-ca")
	tokens, tokenErr := readTokens(f.tokenFile)
	if err := cmp.Or(tlsErr, tokenErr); err != nil {
		return nil, err
	}
	var options []client.Option
	if f.tls || secure != nil {
		if f.plaintext {
			return nil, usagef("--plaintext contradicts the flags for TLS; drop one or the other")
		}
		options = append(options, client.WithTLS(secure))
	}
	if len(tokens) > 0 {
		options = append(options, client.WithToken(tokens[0]))
	}
	if f.plaintext {
		options = append(options, client.WithPlaintext())
	}
	if f.gzip {
		options = append(options, client.WithGzip())
	}
	c, err := client.New(f.address, options...)
	if err != nil {
		return nil, usagef("--server: %w", err)
	}
	return c, nil
}

// diagramFlag adds the limit on a decision diagram.
func diagramFlag(flags *pflag.FlagSet, nodes *int) {
	*nodes = server.Defaults().Limits.DiagramNodes
	flags.Var(positiveCount(nodes), "max-diagram-nodes", "the `number` of nodes in the decision diagram of a formula, at up to 64 bytes each")
}
