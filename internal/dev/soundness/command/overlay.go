package command

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/rangevet/rangevet/internal/host/settings"
)

// Build runs the go command with the given text in place of some files, and returns the executable that it puts in dir.
// The arguments name a subcommand that takes -o, and end with the package.
func Build(ctx context.Context, dir string, replaced map[string][]byte, args ...string) (executable string, err error) {
	overlay := settings.Overlay{}
	for name, text := range replaced {
		overlay[name] = filepath.Join(dir, strconv.Itoa(len(overlay))+".go")
		if err := os.WriteFile(overlay[name], text, 0o666); err != nil {
			return "", err
		}
	}
	file, err := overlay.WriteTemp("")
	if err != nil {
		return "", err
	}
	defer os.Remove(file)
	executable = filepath.Join(dir, "built.exe")
	_, err = Output(exec.CommandContext(ctx, "go", slices.Insert(slices.Clone(args), 1, "-overlay="+file, "-ldflags=-s -w", "-o", executable)...))
	return executable, err
}
