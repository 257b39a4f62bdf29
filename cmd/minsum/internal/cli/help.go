package cli

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
)

// flagGroups are the sections of the help of a command that reads a file. A flag that is
// in none is for reading files.
var flagGroups = []struct{ title, flags string }{
	{"The problem", "order workers team start workdays holidays points-per-day done first include-done any root history changed only together known failed mission-time top places skip-unreachable"},
	{"How hard to try", "greedy-only time-limit gap-limit direction seed initial-order afresh"},
	{"Reading files", ""},
	{"Output", "output all worker steps explain save help"},
	{"The server", "server tls tls-ca client-cert client-key token-file plaintext gzip title request-id watch"},
}

// usageTemplate follows a command's description, and opens with its examples.
const usageTemplate = `{{if .HasExample}}Examples:
{{.Example}}

{{end}}Usage:{{if .Runnable}}
  {{.UseLine}}{{end}}{{if .HasAvailableSubCommands}}
  {{.CommandPath}} COMMAND

Available Commands:{{range .Commands}}{{if .IsAvailableCommand}}
  {{rpad .Name .NamePadding}} {{.Short}}{{end}}{{end}}{{end}}
{{flagSections .}}`

func init() { cobra.AddTemplateFunc("flagSections", flagSections) }

func flagSections(cmd *cobra.Command) string {
	width := render.TerminalWidth(os.Stdout)
	if cmd.Flags().Lookup("encoding") == nil {
		return "\nFlags:\n" + cmd.Flags().FlagUsagesWrapped(width)
	}
	var grouped []string
	for _, group := range flagGroups {
		grouped = append(grouped, strings.Fields(group.flags)...)
	}
	var text strings.Builder
	for _, group := range flagGroups {
		section := pflag.NewFlagSet(group.title, pflag.ContinueOnError)
		section.SortFlags = false
		for name := range strings.FieldsSeq(group.flags) {
			if flag := cmd.Flags().Lookup(name); flag != nil {
				section.AddFlag(flag)
			}
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if group.flags == "" && !slices.Contains(grouped, flag.Name) {
				section.AddFlag(flag)
			}
		})
		if section.HasAvailableFlags() {
			fmt.Fprintf(&text, "\n%s:\n%s", group.title, section.FlagUsagesWrapped(width))
		}
	}
	return text.String()
}
