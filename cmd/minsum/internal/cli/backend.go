package cli

import (
	"context"
	"iter"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// A backend is the service, in this process or behind a connection.
type backend interface {
	Solve(context.Context, *minsumv1.SolveRequest) iter.Seq2[*minsumv1.SolveResponse, error]
	Evaluate(context.Context, *minsumv1.EvaluateRequest) (*minsumv1.EvaluateResponse, error)
}

// serverFlags say which server to use, if any.
type serverFlags struct{ address string }

func (f *serverFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.address, "server", "", "use the server at this `address` instead of this process")
}

func (f *serverFlags) remote() bool { return f.address != "" }

// open returns the backend and a function that releases it.
func (f *serverFlags) open(local server.Local) (backend, func(), error) {
	if !f.remote() {
		return local, func() {}, nil
	}
	c, err := client.New(f.address)
	if err != nil {
		return nil, nil, usagef("--server: %w", err)
	}
	return c, func() { _ = c.Close() }, nil
}

// blame puts the file's name before the service's complaint about its content.
func blame(path string, err error) error {
	if s := status.Convert(err); s.Code() == codes.InvalidArgument {
		return usagef("%s: %s", displayName(path), s.Message())
	}
	return err
}
