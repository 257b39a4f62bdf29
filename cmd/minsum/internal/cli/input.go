package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
)

// inputFlags say how to read a problem.
type inputFlags struct{ options format.Options }

func (f *inputFlags) register(cmd *cobra.Command) {
	choiceFlag(cmd, &f.options.Format, "format", "the file's format, if it is not detected", format.Names()...)
	cmd.Flags().StringVar(&f.options.Root, "root", "", "the `name` of the vertex where a search starts")
}

// read reads a file, or standard input for "-", and prints the reader's warnings.
func (f *inputFlags) read(cmd *cobra.Command, path string) (input *format.Input, err error) {
	if path == "-" {
		input, err = format.Read(displayName(path), cmd.InOrStdin(), f.options)
	} else {
		input, err = format.ReadFile(path, f.options)
	}
	if err != nil {
		return nil, err
	}
	warn(cmd, input.Warnings)
	return input, nil
}

func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

func warn(cmd *cobra.Command, warnings []string) {
	for _, warning := range warnings {
		cmd.PrintErrln("warning:", render.Text(warning))
	}
}

// oneFile is the argument check of the commands that read a problem.
func oneFile(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("name one file, or - for standard input; %d were given", len(args))
	}
	return nil
}
