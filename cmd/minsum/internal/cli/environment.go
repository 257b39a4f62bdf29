package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/pflag"
)

// variableKey is the annotation that holds the name of a flag's environment variable.
const variableKey = "variable"

// alsoFromEnvironment lets each of the flags be set by a variable: --max-solves by MINSUM_MAX_SOLVES.
func alsoFromEnvironment(flags *pflag.FlagSet) {
	flags.VisitAll(func(flag *pflag.Flag) {
		_ = flags.SetAnnotation(flag.Name, variableKey, []string{"MINSUM_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))})
	})
}

// readEnvironment sets the flags that were not given from their variables. An
// empty variable counts only for a flag that takes text.
func readEnvironment(flags *pflag.FlagSet) error {
	var err error
	flags.VisitAll(func(flag *pflag.Flag) {
		for _, variable := range flag.Annotations[variableKey] {
			value, isSet := os.LookupEnv(variable)
			if flag.Changed || !isSet || value == "" && flag.Value.Type() != "string" {
				continue
			}
			if failure := flags.Set(flag.Name, value); failure != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", variable, failure))
			}
		}
	})
	return err
}
