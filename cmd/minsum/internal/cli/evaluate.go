package cli

import (
	"fmt"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/types/known/structpb"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
	"github.com/minsum/minsum/server"
)

func evaluateCommand() *cobra.Command {
	var (
		input     inputFlags
		remote    serverFlags
		orderPath string
		output    = "table"
	)
	cmd := &cobra.Command{
		Use:     "evaluate FILE --order ORDERFILE",
		Short:   "Say what an order costs beside the best, or why it is not feasible",
		Example: "  minsum solve plan.json --output names > order.txt\n  minsum evaluate plan.json --order order.txt",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := input.read(cmd, args[0])
			if err != nil {
				return err
			}
			order, err := readOrder(cmd, orderPath, args[0], in.Problem, input.completed)
			if err != nil {
				return err
			}
			order.dropDone(in.Problem.GetState())
			service, release, err := remote.open(server.Local{})
			if err != nil {
				return err
			}
			defer release()
			response, err := service.Evaluate(cmd.Context(), &minsumv1.EvaluateRequest{Problem: in.Problem, Order: order.items, Workers: order.workers})
			if err != nil {
				return order.blame(err)
			}
			if output == "json" {
				// The features are for the client, which has checked them.
				return render.JSON(cmd.OutOrStdout(), &structpb.Struct{Fields: map[string]*structpb.Value{"objective": structpb.NewNumberValue(response.GetObjective())}})
			}
			objective := render.Number(response.GetObjective())
			if in.Response.GetShowHours() {
				objective = fmt.Sprintf("%s in hours, or %s in seconds", render.Number(words.For(in.Response).Shown(response.GetObjective())), objective)
			}
			if best := improveOn(cmd.Context(), service, in.Problem, order.items, order.workers, false); best != nil {
				objective += "\nThis order costs " + render.Excess(response.GetObjective(), best) + "."
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), "Objective ", objective)
			return err
		},
	}
	input.register(cmd)
	remote.register(cmd)
	remote.registerLocal(cmd)
	cmd.Flags().StringVar(&orderPath, "order", "", "the `file` that holds the order: names one a line, a saved plan, or a result as JSON or CSV")
	cobra.CheckErr(cmd.MarkFlagRequired("order"))
	choiceFlag(cmd, &output, "output", "what to print", "table", "json")
	return cmd
}
