package cli

import (
	"bufio"
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

func diagnoseCommand() *cobra.Command {
	var (
		input  inputFlags
		remote serverFlags
		output = "table"
	)
	cmd := &cobra.Command{
		Use:   "diagnose FILE",
		Short: "Say what to check next in a fault tree or a formula, result by result",
		Long: "Say what to check next in a fault tree or a formula, result by result.\n" +
			"Answer yes, no, undo or quit. With --output json, print the next test and ask nothing.",
		Example: "  minsum diagnose examples/cooling.xml --failed\n  minsum diagnose examples/cooling.xml --failed --known relay=false --output json",
		Args:    oneFile,
		RunE: func(cmd *cobra.Command, args []string) error {
			if output != "json" && (args[0] == "-" || input.events == "-") {
				return usagef("the answers come from standard input, so no file can; name the file, or use --output json")
			}
			in, err := input.read(cmd, args[0])
			if err != nil {
				return err
			}
			service, release, err := remote.open(server.Local{})
			if err != nil {
				return err
			}
			defer release()
			d := &diagnosis{cmd: cmd, service: service, problem: in.Problem}
			if err := d.ask(); err != nil {
				return blame(args[0], err)
			} else if output == "json" {
				d.advice.Features = nil // the client has checked them
				return render.JSON(cmd.OutOrStdout(), d.advice)
			}
			d.screen = render.NewDiagnosis(cmd.OutOrStdout(), in.Problem, in.Unit, in.Response.GetVariableLabels())
			return d.converse()
		},
	}
	input.register(cmd)
	remote.register(cmd)
	remote.registerLocal(cmd)
	choiceFlag(cmd, &output, "output", "what to print", "table", "json")
	return cmd
}

// comparisonTime is how long the first question waits for a fixed order to compare with.
const comparisonTime = 3 * time.Second

// A diagnosis is a dialogue, whose answers become the outcomes of its problem.
type diagnosis struct {
	cmd     *cobra.Command
	service backend
	problem *minsumv1.Problem
	screen  *render.Diagnosis
	advice  *minsumv1.NextTestResponse
	earlier []*minsumv1.NextTestResponse // the advice that each answer was to
}

func (d *diagnosis) ask() error {
	advice, err := d.service.NextTest(d.cmd.Context(), &minsumv1.NextTestRequest{Problem: d.problem})
	if err == nil {
		d.advice = advice
	}
	return err
}

func (d *diagnosis) converse() error {
	d.problem.State = cmp.Or(d.problem.GetState(), &minsumv1.State{})
	if d.screen.Opening(d.advice); d.advice.Value == nil {
		ctx, cancel := context.WithTimeout(d.cmd.Context(), comparisonTime)
		fixed, _ := resultOf(ctx, d.service, d.problem, &minsumv1.SolveOptions{}) // the advice stands without it
		d.screen.Saving(d.advice, fixed)
		cancel()
	}
	for lines := bufio.NewScanner(d.cmd.InOrStdin()); d.advice.Value == nil; {
		d.screen.Question(d.advice, d.earlier)
		word := "quit"
		if lines.Scan() {
			word = strings.ToLower(strings.TrimSpace(lines.Text()))
		}
		d.screen.Answered(word)
		var err error
		switch word {
		case "y", "yes", "true":
			err = d.answer(true)
		case "n", "no", "false":
			err = d.answer(false)
		case "u", "undo":
			d.undo()
		case "q", "quit":
			d.screen.Unfinished()
			return lines.Err()
		default:
			d.screen.Say("Answer yes, no, undo or quit.")
		}
		if err != nil {
			return err
		}
	}
	d.screen.Verdict(d.advice, d.earlier)
	return nil
}

// answer takes back a result that cannot occur, and says so.
func (d *diagnosis) answer(value bool) error {
	state, asked := d.problem.GetState(), d.advice
	state.Outcomes = append(state.Outcomes, &minsumv1.State_Outcome{Variable: asked.GetVariable(), Value: value})
	d.earlier = append(d.earlier, asked)
	err := d.ask()
	if status.Code(err) == codes.InvalidArgument {
		d.undo()
		d.screen.Say("That cannot be: " + cmp.Or(violation(err).GetDescription(), status.Convert(err).Message()) + ".")
		return nil
	} else if err != nil {
		d.screen.Unfinished()
	}
	return err
}

func (d *diagnosis) undo() {
	state, n := d.problem.GetState(), len(d.earlier)
	if n == 0 {
		d.screen.Say("There is no answer to undo.")
		return
	}
	d.advice, d.earlier = d.earlier[n-1], d.earlier[:n-1]
	state.Outcomes = slices.Delete(state.Outcomes, len(state.Outcomes)-1, len(state.Outcomes))
}
