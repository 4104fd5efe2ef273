// Package command runs the programs that the harnesses need.
package command

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

// Output runs cmd and returns its trimmed standard output. An error holds all that it printed.
func Output(cmd *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s%s", filepath.Base(cmd.Path), err, stdout, &stderr)
	}
	return strings.TrimSpace(string(stdout)), err
}

// Tail returns as much of the end of a program's output as suits an error message.
func Tail(output string) string {
	const limit = 4000
	return output[max(0, len(output)-limit):]
}
