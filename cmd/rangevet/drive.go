package main

import (
	"context"
	"os"

	"github.com/rangevet/rangevet/internal/driver"
	"github.com/rangevet/rangevet/internal/output"
)

// drive is [driver.Run] with a status line on a terminal. As for the go command,
// no pattern means the current directory.
func drive(ctx context.Context, req driver.Request) ([]driver.Package, error) {
	if len(req.Patterns) == 0 {
		req.Patterns = []string{"."}
	}
	if output.IsTerminal(os.Stderr) {
		progress := output.StartProgress(os.Stderr, "analysed", "packages")
		defer progress.Stop()
		req.Progress = progress.Set
	}
	return driver.Run(ctx, req)
}
