package cli

import (
	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/server"
)

func convertCommand() *cobra.Command {
	var input inputFlags
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Check a file and print its Problem as protobuf JSON",
		Args:  oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := input.read(cmd, args[0])
			if err != nil {
				return err
			}
			if _, err := (server.Local{}).Names(cmd.Context(), in.Problem); err != nil {
				return blame(args[0], err)
			}
			if in.Options != nil {
				warn(cmd, []string{"the file's options are not part of the Problem, and are left out"})
			}
			return render.Problem(cmd.OutOrStdout(), in.Problem)
		},
	}
	input.register(cmd)
	return cmd
}
