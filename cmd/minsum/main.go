// Command minsum answers "what should go first?", from a file or as a server.
package main

import (
	"os"

	"github.com/minsum/minsum/cmd/minsum/internal/cli"
)

func main() { os.Exit(cli.Main()) }
