package trial

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"time"

	"github.com/rangevet/rangevet/internal/dev/soundness/command"
	"github.com/rangevet/rangevet/internal/dev/soundness/loose"
	"github.com/rangevet/rangevet/internal/dev/soundness/probe"
	"github.com/rangevet/rangevet/internal/dev/soundness/trial/driver"
)

const subjectPath = "subject"

// patience ends a program that the fuel does not. A batch normally runs for a second.
const patience = 5 * time.Minute

var (
	probePath  = reflect.TypeFor[probe.Claim]().PkgPath()
	driverPath = reflect.TypeFor[driver.Plan]().PkgPath()
)

// library lists what a program may import, besides the driver's own dependencies.
var library = []string{"bufio", "bytes", "encoding/binary", "encoding/hex", "encoding/json", "math/rand", "path", "regexp", "sort"}

// A Toolchain compiles and runs programs. It is safe for concurrent use.
//
// It calls the compiler and the linker itself, since the go command would keep every batch in its cache.
type Toolchain struct {
	toolDir  string
	archives loose.Archives
}

// NewToolchain builds what all programs share. The working directory must lie in this module.
func NewToolchain(ctx context.Context) (*Toolchain, error) {
	toolDir, err := command.Output(exec.CommandContext(ctx, "go", "env", "GOTOOLDIR"))
	if err != nil {
		return nil, err
	}
	archives, err := loose.Compile(ctx, append([]string{driverPath}, library...)...)
	return &Toolchain{toolDir, archives}, err
}

// execute links the subject with the driver, carries out the plan and returns the standard error.
func (t *Toolchain) execute(ctx context.Context, subject []byte, entries []string, plan driver.Plan) (string, error) {
	dir, err := os.MkdirTemp("", "rangevet-trial-")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)

	imports := fmt.Appendf(nil, "packagefile %s=subject.a\n", subjectPath)
	for path, archive := range t.archives {
		imports = fmt.Appendf(imports, "packagefile %s=%s\n", path, archive)
	}
	main := fmt.Appendf(nil, "package main\nimport (subject %q; %q)\nfunc main() { driver.Main(functions) }\nvar functions = []driver.Function{\n", subjectPath, driverPath)
	for _, name := range entries {
		main = fmt.Appendf(main, "{%q, subject.%[1]s},\n", name)
	}
	for name, data := range map[string][]byte{"importcfg": imports, sourceName: subject, "main.go": append(main, '}')} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return "", err
		}
	}
	// Without optimization the compiler is faster, and makes every check whatever it can prove itself.
	for _, args := range [...][]string{
		{"compile", "-importcfg=importcfg", "-N", "-l", "-dwarf=false", "-p", subjectPath, "-o", "subject.a", sourceName},
		{"compile", "-importcfg=importcfg", "-N", "-l", "-dwarf=false", "-p", "main", "-o", "main.a", "main.go"},
		{"link", "-importcfg=importcfg", "-s", "-w", "-o", "trial.exe", "main.a"},
	} {
		cmd := exec.CommandContext(ctx, filepath.Join(t.toolDir, args[0]), args[1:]...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOGC=off", "GOMEMLIMIT=2GiB")
		if _, err := command.Output(cmd); err != nil {
			return "", err
		}
	}

	var stdin, stderr bytes.Buffer
	if err := gob.NewEncoder(&stdin).Encode(plan); err != nil {
		return "", err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, filepath.Join(dir, "trial.exe"))
	cmd.Stdin, cmd.Stderr = &stdin, &stderr
	if err := cmd.Run(); err != nil {
		return "", fmt.Errorf("the program stopped: %w\n%s", err, command.Tail(stderr.String()))
	}
	return stderr.String(), nil
}
