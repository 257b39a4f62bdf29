package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minsum/minsum/format"
	"github.com/minsum/minsum/server"
)

// formulaFlags say how to read a fault tree or another formula, and what is known of it.
type formulaFlags struct {
	options     format.FormulaOptions
	missionTime float64
	events      string
}

func (f *formulaFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.missionTime, "mission-time", 0, "fault tree: turn failure rates into probabilities for this `time`, in the unit of the rates")
	flags.StringVar(&f.options.Top, "top", "", "fault tree: the `name` of the gate to take as the top event")
	flags.StringVar(&f.events, "events", "", "formula: a `file` with a table of names and their costs, probabilities or both; or the Open-PSA file that defines the events")
	flags.StringArrayVar(&f.options.Known, "known", nil, "formula: the outcome of a test, as `NAME=true|false`; may be repeated")
	flags.BoolVar(&f.options.Failed, "failed", false, "formula: it is known to be true, as when the system is down, and the aim is to find a cause")
}

func (f *formulaFlags) complete(sides *sideFiles) format.FormulaOptions {
	options := f.options
	if sides.cmd.Flags().Changed("mission-time") {
		options.MissionTime = &f.missionTime
	}
	if f.events != "" {
		options.Events = new(sides.open(f.events))
	}
	return options
}

// diagramFlag adds the limit on a decision diagram.
func diagramFlag(flags *pflag.FlagSet, nodes *int) {
	*nodes = server.Defaults().Limits.DiagramNodes
	flags.Var(positiveCount(nodes), "max-diagram-nodes", "the `number` of nodes in the decision diagram of a formula, at up to 64 bytes each")
}
