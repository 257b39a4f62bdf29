package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// checkSave refuses, before any solving, a plan that could not be saved or would replace one of the inputs.
func checkSave(path string, input *format.Input, inputs []string) error {
	if err := input.CanSave(path); err != nil {
		return usagef("--save: %w", err)
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return usagef("--save: there is no folder %q", filepath.Dir(path))
	}
	target, _ := os.Stat(path) // it need not exist
	for _, name := range inputs {
		info, _ := os.Stat(name)
		if name == "-" {
			info, _ = os.Stdin.Stat()
		}
		if os.SameFile(target, info) {
			return usagef("--save: %q is an input, which is never overwritten; choose another name", path)
		}
	}
	return nil
}

// save writes the input's own table in the order of a result.
func save(cmd *cobra.Command, path string, input *format.Input, result *minsumv1.Result) error {
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid()) // so that a failure leaves an earlier plan as it was
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return usagef("--save: %w", err)
	}
	if err = errors.Join(input.Save(file, path, result), file.Close()); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
		return usagef("--save: %w", err)
	}
	cmd.PrintErrln("saved the plan as", render.Text(path))
	return nil
}

// geoJSON is the output that hands a map back.
const geoJSON = "geojson"

// checkMap refuses, before any solving, a plan that could not be printed as GeoJSON.
func checkMap(input *format.Input, worker int) error {
	if err := input.CanSave("." + geoJSON); err != nil {
		return usagef("--output geojson: %w", err)
	} else if worker > 0 {
		return usagef("--output geojson has the whole map; drop --worker, and filter on the property crew")
	}
	return nil
}
