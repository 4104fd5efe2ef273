package main

import (
	"context"
	"os"

	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

// drive is [vetdriver.Run] with a status line on a terminal. As for the go command,
// no pattern means the current directory.
func drive(ctx context.Context, req vetdriver.Request) ([]vetdriver.Package, error) {
	if len(req.Patterns) == 0 {
		req.Patterns = []string{"."}
	}
	if render.IsTerminal(os.Stderr) {
		progress := render.StartProgress(os.Stderr, "analysed", "packages")
		defer progress.Stop()
		req.Progress = progress.Set
	}
	return vetdriver.Run(ctx, req)
}
