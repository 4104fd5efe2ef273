// Package toolchain asks the go command about itself, and says whether this
// binary can work with it.
package toolchain

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os/exec"
	"regexp"
	"runtime"
	"strings"
)

// A Go describes the go command as it runs in one directory. A go.mod may choose another.
type Go struct {
	Version  Version `json:"GOVERSION"`
	Root     string  `json:"GOROOT"`
	ModCache string  `json:"GOMODCACHE"`
	Flags    string  `json:"GOFLAGS"`
}

// In returns the go command of a directory; "" is the current one.
func In(ctx context.Context, dir string) (Go, error) {
	cmd := exec.CommandContext(ctx, "go", "env", "-json", "GOVERSION", "GOROOT", "GOMODCACHE", "GOFLAGS")
	cmd.Dir = dir
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return Go{}, errors.New(strings.TrimPrefix(string(bytes.TrimSpace(exit.Stderr)), "go: "))
	} else if err != nil {
		return Go{}, fmt.Errorf("cannot run the go command: %w", err)
	}
	var g Go
	if err := json.Unmarshal(out, &g); err != nil {
		return Go{}, fmt.Errorf("reading the output of go env: %w", err)
	}
	return g, nil
}

// A word of GOFLAGS may be quoted as a whole.
var flagWord = regexp.MustCompile(`"([^"]*)"|'([^']*)'|(\S+)`)

// Flag returns the value that GOFLAGS gives a flag, or "".
func (g Go) Flag(name string) (value string) {
	for _, word := range flagWord.FindAllStringSubmatch(g.Flags, -1) {
		if rest, ok := strings.CutPrefix(strings.TrimLeft(cmp.Or(word[1:]...), "-"), name+"="); ok {
			value = rest
		}
	}
	return value
}

// A Version is a Go version as the go command spells it. One that cannot be read passes every test.
type Version string

var release = regexp.MustCompile(`go1\.\d+`)

// language returns the version without its patch level, as in go1.26.
func (v Version) language() string { return release.FindString(string(v)) }

func (v Version) before(other Version) bool {
	return v.language() != "" && version.Compare(v.language(), other.language()) < 0
}

// CheckReadable fails for a Go whose standard library this binary's type checker rejects.
func (v Version) CheckReadable() error {
	if built := Version(runtime.Version()); built.before(v) {
		return fmt.Errorf("built with %s, and cannot analyse code for %s: rebuild rangevet with that Go "+
			"(go install ./cmd/rangevet in its checkout), or run it as go tool rangevet", built, v)
	}
	return nil
}

// oldestVet is the first Go whose go vet caches the output of its tool, and passes it on as JSON.
const oldestVet = "go1.26"

// CheckVet fails for a Go whose go vet the command cannot drive.
func (v Version) CheckVet() error {
	if v.before(oldestVet) {
		return fmt.Errorf("the go command is %s, which is too old: install %s or later, or set GOTOOLCHAIN=%s", v, oldestVet, strings.Fields(runtime.Version())[0])
	}
	return v.CheckReadable()
}

// ConfusesDependencies reports whether go vet's cache keeps one entry for a package
// that was asked for and for the same package as a dependency.
func (v Version) ConfusesDependencies() bool { return v.language() == "" || v.before("go1.27") }
