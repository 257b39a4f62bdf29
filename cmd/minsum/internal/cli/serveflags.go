package cli

import (
	"cmp"
	"crypto/tls"
	"io"
	"log/slog"

	"github.com/spf13/pflag"

	"github.com/minsum/minsum/server"
)

// serveFlags are the settings of a server.
type serveFlags struct {
	direct       server.Config // the settings that flags fill as they are
	jobs         jobStoreFlags
	listen, http string
	pem          tlsFiles
	tokenFile    string
	logFormat    string
	logLevel     slog.Level
	otlpEndpoint string
}

func (f *serveFlags) register(flags *pflag.FlagSet) {
	f.direct = server.Defaults()
	c, limits := &f.direct, &f.direct.Limits
	flags.SortFlags = false
	flags.StringVar(&f.listen, "listen", defaultAddress, "the `address` for gRPC")
	flags.StringVar(&f.http, "http", "127.0.0.1:8080", "the `address` for the dashboard, browsers and metrics, or \"\" for none")
	flags.StringSliceVar(&c.AllowedHosts, "allow-host", nil, "other `names` by which HTTP clients may call this server, or *")
	flags.StringSliceVar(&c.AllowedOrigins, "allow-origin", nil, "other `sites` whose pages may call this server, such as https://example.com, or *")

	flags.StringVar(&f.pem.cert, "tls-cert", "", "serve TLS with the certificate in this PEM `file`")
	flags.StringVar(&f.pem.key, "tls-key", "", "the PEM `file` with the key of --tls-cert")
	flags.StringVar(&f.pem.authorities, "tls-client-ca", "", "require client certificates signed by an authority in this PEM `file`")
	flags.StringVar(&f.tokenFile, "token-file", "", "require one of the bearer tokens in this `file`, one a line")
	flags.BoolVar(&c.AllowUnauthenticated, "allow-unauthenticated", false, "listen beyond loopback without tokens or client certificates")

	flags.Var(positiveCount(&c.MaxSolves), "max-solves", "the `number` of solves that run at once")
	flags.IntVar(&c.MaxQueue, "max-queue", c.MaxQueue, "the `number` of calls that wait for their turn")
	flags.Var(positiveSize(&c.MaxMemory), "max-memory", "the `size` of the memory that the server may take, such as 4GiB")
	flags.Var(positiveSize(&limits.RequestBytes), "max-request-bytes", "the `size` of a request, such as 64MiB")
	flags.Var(positiveCount(&limits.Items), "max-items", "the `number` of items, jobs, variables or vertices in a request")
	flags.Var(positiveCount(&limits.Elements), "max-elements", "the `number` of set members, weights and other listed numbers in a request")
	flags.Var(positiveCount(&limits.Edges), "max-edges", "the `number` of edges, arcs, terms and subsets in a request")
	flags.Var(positiveCount(&limits.Gates), "max-gates", "the `number` of gates in a formula")
	diagramFlag(flags, &limits.DiagramNodes)
	flags.Var(positiveSize(&limits.NameBytes), "max-name-bytes", "the `size` of a name")
	flags.Var(positiveTime(&limits.SolveTime), "max-solve-time", "the longest `time` that a solve runs")
	flags.Var(positiveTime(&c.ReceiveTimeout), "receive-timeout", "the `time` for a request to arrive")
	flags.Var(positiveTime(&c.StallTimeout), "stall-timeout", "cut off a client that does not read for this `time`")
	flags.Var(positiveTime(&c.ConnectionAge), "max-connection-age", "the `time` after which a client connects anew, and so finds added servers")
	flags.DurationVar(&c.DrainPeriod, "drain-period", c.DrainPeriod, "the `time` to go on answering after SIGTERM, if something checks health; 0 for none")
	flags.Var(positiveTime(&c.GracePeriod), "grace-period", "the `time` for running solves to answer after that")

	f.jobs.register(flags)

	flags.StringVar(&f.logFormat, "log-format", "text", "the `form` of the log: text or json")
	flags.TextVar(&f.logLevel, "log-level", slog.LevelInfo, "the least `level` to log: debug, info, warn or error")
	flags.StringVar(&f.otlpEndpoint, "otlp-endpoint", "", "send traces by OTLP to this `URL`, such as http://localhost:4317")
	flags.BoolVar(&c.Pprof, "pprof", false, "serve Go's profiles on the HTTP port, under /debug/pprof/")
}

// config reads the files that the flags name.
func (f *serveFlags) config(log io.Writer) (config server.Config, err error) {
	config = f.direct
	config.Dedicated = true
	switch {
	case config.MaxQueue < 0:
		return config, usagef("--max-queue: %d is negative; 0 means no queue", config.MaxQueue)
	case config.MaxQueue == 0:
		config.MaxQueue = -1
	}
	if config.DrainPeriod < 0 {
		return config, usagef("--drain-period: %v is negative; 0 means none", config.DrainPeriod)
	}
	config.DrainPeriod = cmp.Or(config.DrainPeriod, -1)
	switch options := (&slog.HandlerOptions{Level: f.logLevel}); f.logFormat {
	case "text":
		config.Logger = slog.New(slog.NewTextHandler(log, options))
	case "json":
		config.Logger = slog.New(slog.NewJSONHandler(log, options))
	default:
		return config, usagef("--log-format: %q is neither text nor json", f.logFormat)
	}
	if config.Tokens, err = readTokens(f.tokenFile); err != nil {
		return config, err
	}
	if config.Jobs, err = f.jobs.config(); err != nil {
		return config, err
	}
	config.TLS, err = f.readTLS()
	return config, err
}

func (f *serveFlags) readTLS() (*tls.Config, error) {
	read, err := f.pem.read("tls", "--tls-client-ca")
	if err != nil || f.pem.authorities == "" {
		return read, err
	}
	if f.pem.cert == "" {
		return nil, usagef("--tls-client-ca needs TLS; give --tls-cert and --tls-key too")
	}
	return &tls.Config{Certificates: read.Certificates, ClientCAs: read.RootCAs, ClientAuth: tls.RequireAndVerifyClientCert}, nil
}
