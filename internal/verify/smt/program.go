package smt

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
)

// A Program is an installed solver.
type Program struct {
	Name string
	path string
	args []string
}

// Find locates the solver with the given name or path, or for "" whichever is installed.
func Find(name string) (Program, error) {
	known := [...]Program{
		{Name: "z3", args: []string{"-in", "-smt2"}},
		{Name: "cvc5", args: []string{"--incremental", "--lang=smt2", "--quiet"}},
	}
	for _, p := range known {
		var err error
		if name == "" {
			if p.path, err = exec.LookPath(p.Name); err == nil {
				return p, nil
			}
		} else if strings.HasPrefix(filepath.Base(name), p.Name) {
			if p.path, err = exec.LookPath(name); err != nil {
				return Program{}, fmt.Errorf("the solver %s is not installed: %s", name, howToInstall(p.Name))
			}
			return p, nil
		}
	}
	if name != "" {
		return Program{}, fmt.Errorf("unknown solver %q: want z3 or cvc5, or the path of one", name)
	}
	return Program{}, errors.New("neither z3 nor cvc5 is installed: " + howToInstall("z3"))
}

func howToInstall(name string) string {
	return `put it on PATH, as "apt-get install ` + name + `" does on Debian and Ubuntu`
}

// A process is a running solver.
type process struct {
	input  io.Writer
	output *bufio.Reader
	// stop ends the process and waits for it. It also interrupts a read or a write.
	stop func()
}

func (p Program) start() (*process, error) {
	cmd := exec.Command(p.path, p.args...)
	isolate(cmd)
	input, err := cmd.StdinPipe()
	if err != nil {
		return nil, err
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return &process{input, bufio.NewReader(output), sync.OnceFunc(func() {
		kill(cmd.Process)
		_ = cmd.Wait() // It reports the kill, and closes both pipes.
	})}, nil
}
