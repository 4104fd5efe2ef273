package vetdriver

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/rangevet/rangevet/internal/host/vettool"
)

// A goOutcome is how a go command ended.
type goOutcome struct {
	failed bool
	stderr string
}

// streamGo runs a go subcommand and gives each JSON value that it prints to
// handle. A failure of the command is an outcome, not an error.
func streamGo[T any](ctx context.Context, r *run, subcommand string, flags, packages []string, handle func(T) error) (goOutcome, error) {
	args := slices.Concat([]string{subcommand}, r.Build.Flags(), flags)
	if r.overlayFile != "" {
		args = append(args, "-overlay="+r.overlayFile)
	}
	cmd := exec.CommandContext(ctx, "go", slices.Concat(args, []string{"--"}, packages)...)
	cmd.Dir = r.Build.Dir
	cmd.Env = append(cmd.Environ(), vettool.OverlayEnv+"="+r.overlayFile)
	// An interrupt lets the go command finish the cache entry it is writing.
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 2 * time.Second
	var stderr strings.Builder
	cmd.Stderr = &stderr
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return goOutcome{}, err
	}
	if err := cmd.Start(); err != nil {
		return goOutcome{}, fmt.Errorf("cannot run the go command: %w", err)
	}

	decodeErr := decodeAll(stdout, handle)
	_, drainErr := io.Copy(io.Discard, stdout)
	waitErr := cmd.Wait()
	if ctx.Err() != nil {
		return goOutcome{}, errors.New("interrupted")
	}
	if err := errors.Join(decodeErr, drainErr); err != nil {
		return goOutcome{}, fmt.Errorf("reading the output of go %s: %w", subcommand, err)
	}
	if waitErr != nil && len(messages(stderr.String())) == 0 {
		fmt.Fprintf(&stderr, "go %s: %v\n", subcommand, waitErr)
	}
	return goOutcome{waitErr != nil, stderr.String()}, nil
}

func decodeAll[T any](r io.Reader, handle func(T) error) error {
	for decoder := json.NewDecoder(r); ; {
		var value T
		if err := decoder.Decode(&value); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		if err := handle(value); err != nil {
			return err
		}
	}
}

// messages splits the go command's standard error into its complaints. Indented
// lines continue a complaint, and so does everything under a "# package" heading,
// which is left out.
func messages(stderr string) []string {
	var all []string
	underHeading, startNew := false, true
	for line := range strings.Lines(stderr) {
		line = strings.TrimRight(line, "\r\n")
		switch {
		case strings.HasPrefix(line, "# "):
			underHeading, startNew = true, true
		case line == "" || strings.HasPrefix(line, "go: downloading "):
		case !startNew && (underHeading || line[0] == '\t' || line[0] == ' '):
			all[len(all)-1] += "\n" + line
		default:
			all = append(all, strings.TrimPrefix(line, "go: "))
			startNew = false
		}
	}
	return all
}
