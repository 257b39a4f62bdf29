package cli

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/server"
)

// sampleRequest is small enough to paste, and has objective 8.
const sampleRequest = `{"problem":{"cover":{"items":[{"name":"A"},{"name":"B"},{"name":"C"}],` +
	`"setSystem":{"sets":[{"elements":[1,2,3,4]},{"elements":[1,2,3]},{"elements":[5,6]}]}}}}`

func serveCommand() *cobra.Command {
	var flags serveFlags
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the gRPC API and the dashboard",
		Long: "Serve the gRPC API, and over HTTP the dashboard, Connect, gRPC-Web and metrics.\n" +
			"Every flag can also be set by a variable: --max-solves by MINSUM_MAX_SOLVES, and so on.\n" +
			tokenVariable + " can hold a token in place of --token-file.",
		Example: "  minsum serve\n  minsum serve --listen :50051 --tls-cert server.pem --tls-key server.key --token-file tokens",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return flags.serve(cmd) },
	}
	flags.register(cmd.Flags())
	alsoFromEnvironment(cmd.Flags())
	return cmd
}

func (f *serveFlags) serve(cmd *cobra.Command) error {
	// The first signal asks for a graceful stop, and the second ends the process.
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)

	watched := f.credentialFiles() // before they are read, so that no change is missed
	config, err := f.config(cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	config.Renewals = renewals(ctx, watched, config.Logger)
	flush, err := startTraces(ctx, f.otlpEndpoint, &config)
	if err != nil {
		return err
	}
	defer flush()

	listener, err := listen(ctx, f.listen)
	if err != nil {
		return fmt.Errorf("%w; choose another address with --listen", err)
	}
	if config.HTTP, err = f.listenHTTP(ctx, cmd); err != nil {
		return fmt.Errorf("%w; choose another address with --http", err)
	}
	if err := config.Check(listener); err != nil {
		return usageError{err}
	}
	config.Ready = func() { f.announce(cmd.OutOrStdout(), config, listener.Addr()) }
	return config.Serve(ctx, listener)
}

func listen(ctx context.Context, address string) (net.Listener, error) {
	return new(net.ListenConfig).Listen(ctx, "tcp", address)
}

// listenHTTP returns nil if HTTP is turned off.
func (f *serveFlags) listenHTTP(ctx context.Context, cmd *cobra.Command) (net.Listener, error) {
	if f.http == "" {
		return nil, nil
	}
	listener, err := listen(ctx, f.http)
	if err == nil || cmd.Flags().Changed("http") {
		return listener, err
	}
	cmd.PrintErrf("warning: %v; using a free port for HTTP instead\n", err)
	return listen(ctx, "127.0.0.1:0")
}

// announce prints the addresses in one write, with a call that works as it stands.
func (f *serveFlags) announce(out io.Writer, config server.Config, address net.Addr) {
	scheme, access := "http", " -plaintext"
	if config.TLS != nil {
		scheme, access = "https", ""
	}
	if f.pem.authorities != "" {
		access += " -cert CLIENT.pem -key CLIENT.key"
	}
	if len(config.Tokens) > 0 {
		access += ` -H "authorization: Bearer $` + tokenVariable + `"`
	}
	text := fmt.Sprintf("Serving gRPC on %s. Try:\n  grpcurl%s -d '%s' %[1]s minsum.v1.SolverService/Solve\n", address, access, sampleRequest)
	if config.Jobs.WorkerOnly {
		text = fmt.Sprintf("Serving gRPC on %s. This runner answers only health checks.\n", address)
	}
	if config.HTTP != nil {
		text += fmt.Sprintf("Serving HTTP on %s://%s\n", scheme, config.HTTP.Addr())
		if !config.Jobs.WorkerOnly {
			text += "Open that address in a browser for the dashboard.\n"
		}
	}
	if config.Jobs.DataDir != "" && config.Jobs.NATS == "" {
		text += fmt.Sprintf("Keeping jobs in %s\n", config.Jobs.DataDir)
	}
	_, _ = io.WriteString(out, text)
}
