package cli

import (
	"cmp"
	"fmt"
	"regexp"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version and commit are set by the linker in a release build.
var version, commit string

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version and its commit",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "minsum %s (commit %s)\n", buildVersion(), buildCommit())
			return err
		},
	}
}

func buildInfo() *debug.BuildInfo {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(info, &debug.BuildInfo{})
}

func buildVersion() string { return cmp.Or(version, buildInfo().Main.Version, "(devel)") }

// buildCommit takes what the linker or the Go command has stamped, or else the end of a pseudo-version.
func buildCommit() string {
	settings := map[string]string{}
	for _, setting := range buildInfo().Settings {
		settings[setting.Key] = setting.Value
	}
	known := cmp.Or(commit, settings["vcs.revision"], regexp.MustCompile(`\b[0-9a-f]{12}$`).FindString(buildVersion()))
	if settings["vcs.modified"] == "true" {
		return known + ", with changes"
	}
	return cmp.Or(known, "unknown; build with make, or with -buildvcs=true")
}
