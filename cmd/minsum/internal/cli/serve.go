package cli

import (
	"fmt"
	"log/slog"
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
	var address string
	cmd := &cobra.Command{
		Use:   "serve",
		Short: "Serve the gRPC API",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
			defer stop()
			listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
			if err != nil {
				return fmt.Errorf("%w; choose another address with --listen", err)
			}
			_, _ = fmt.Fprintf(cmd.OutOrStdout(),
				"Serving gRPC on %s. Try:\n  grpcurl -plaintext -d '%s' %[1]s minsum.v1.SolverService/Solve\n",
				listener.Addr(), sampleRequest)
			return server.Config{Logger: slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil))}.Serve(ctx, listener)
		},
	}
	cmd.Flags().StringVar(&address, "listen", "127.0.0.1:50051", "the `address` for gRPC")
	return cmd
}
