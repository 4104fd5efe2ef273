// Measure reproduces the figures in the documentation. Run it from the root of the module:
//
//	go run ./internal/dev/measure cases [FLAGS]
//	go run ./internal/dev/measure mutants [-sound]
//	go run ./internal/dev/measure fixes
//	go run ./internal/dev/measure proofs PACKAGES
//	go run ./internal/dev/measure findings
//	go run ./internal/dev/measure cost PACKAGES
//	go run ./internal/dev/measure techniques PACKAGES
package main

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/internal/show/report"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "measure:", err)
		os.Exit(1)
	}
}

// A bench is a scratch folder with a fresh build of rangevet.
type bench struct{ dir, rangevet, goroot string }

func run(args []string) error {
	commands := map[string]func(*bench, []string) error{
		"cases": cases, "mutants": mutants, "fixes": fixes, "proofs": proofs, "findings": findings, "cost": cost, "techniques": techniques,
	}
	if len(args) == 0 || commands[args[0]] == nil {
		return errors.New("usage: measure cases|mutants|fixes|proofs|findings|cost|techniques [arguments]")
	}
	dir, err := os.MkdirTemp("", "measure")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	goroot, err := output(exec.Command("go", "env", "GOROOT"))
	if err != nil {
		return err
	}
	b := &bench{dir, filepath.Join(dir, "rangevet"), strings.TrimSpace(goroot)}
	if _, err := output(exec.Command("go", "build", "-o", b.rangevet, "./cmd/rangevet")); err != nil {
		return err
	}
	return commands[args[0]](b, args[1:])
}

// output runs cmd and returns its standard output. It accepts the listed exit statuses besides 0.
func output(cmd *exec.Cmd, accepted ...int) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	err := cmd.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || !slices.Contains(accepted, exit.ExitCode())) {
		return "", fmt.Errorf("%v: %w\n%s", cmd.Args[:min(len(cmd.Args), 3)], err, stderr.Bytes())
	}
	return stdout.String(), nil
}

// A site is a line of a file, whose name is relative to the folder that was analysed.
type site struct {
	file string
	line int
}

func (s site) String() string { return fmt.Sprintf("%s:%d", s.file, s.line) }

type finding struct {
	site
	analyzer, message string
	// fix is the zero edit if none is offered.
	fix edit
}

// An edit replaces a range of bytes in the file of its finding.
type edit struct {
	Start, End int
	New        string
}

// find runs rangevet in dir. Each analyzer's findings are kept, as go vet shows them.
func (b *bench) find(dir string, args ...string) (found []finding, err error) {
	tool, err := freshCopy(b.rangevet)
	if err != nil {
		return nil, err
	}
	cmd := exec.Command("go", append([]string{"vet", "-json", "-vettool=" + tool}, args...)...)
	cmd.Dir = dir
	text, err := output(cmd)
	if err != nil {
		return nil, err
	}
	position := regexp.MustCompile(`^(.*):(\d+):\d+$`)
	for decoder := json.NewDecoder(strings.NewReader(text)); decoder.More(); {
		var tree map[string]map[string][]struct {
			Posn, Message string
			Fixes         []struct{ Edits []edit } `json:"suggested_fixes"`
		}
		if err := decoder.Decode(&tree); err != nil {
			return nil, err
		}
		for _, byAnalyzer := range tree {
			for analyzer, diagnostics := range byAnalyzer {
				for _, d := range diagnostics {
					parts := position.FindStringSubmatch(d.Posn)
					if parts == nil {
						return nil, fmt.Errorf("bad position %q", d.Posn)
					}
					line, _ := strconv.Atoi(parts[2])
					f := finding{site: site{b.relative(dir, parts[1]), line}, analyzer: analyzer, message: d.Message}
					if len(d.Fixes) > 0 && len(d.Fixes[0].Edits) > 0 {
						f.fix = d.Fixes[0].Edits[0]
					}
					found = append(found, f)
				}
			}
		}
	}
	slices.SortFunc(found, func(x, y finding) int {
		return cmp.Or(cmp.Compare(x.file, y.file), x.line-y.line, cmp.Compare(x.analyzer, y.analyzer), cmp.Compare(x.message, y.message))
	})
	return slices.Compact(found), nil
}

func (b *bench) relative(dir, file string) string {
	for _, root := range []string{dir, filepath.Join(b.goroot, "src")} {
		file = strings.TrimPrefix(file, root+string(filepath.Separator))
	}
	return filepath.ToSlash(file)
}

// checks runs rangevet report in dir.
func (b *bench) checks(dir string, args ...string) (checks []report.Check, err error) {
	cmd := exec.Command(b.rangevet, append([]string{"report", "-json"}, args...)...)
	cmd.Dir = dir
	text, err := output(cmd)
	for decoder := json.NewDecoder(strings.NewReader(text)); err == nil && decoder.More(); {
		var c report.Check
		err = decoder.Decode(&c)
		c.File = b.relative(dir, c.File)
		checks = append(checks, c)
	}
	return checks, err
}

// freshCopy returns a copy of a program with a new hash, for which go vet has nothing cached.
func freshCopy(program string) (string, error) {
	data, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	suffix := rand.Text()
	name := program + "-" + suffix
	return name, os.WriteFile(name, append(data, suffix...), 0o755)
}

func percent(part, whole int) string {
	return fmt.Sprintf("%.1f%%", 100*float64(part)/float64(max(whole, 1)))
}
