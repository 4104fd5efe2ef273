package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/smttest"
	"github.com/rangevet/rangevet/internal/dev/testenv"
)

// An outcome is how a command must end.
type outcome struct {
	status int
	output string // a pattern for all that it prints, followed by the file that it sends its output to
}

// outcomes holds every command in an sh block of the manual, without its comment.
var outcomes = map[string]outcome{
	`go mod edit -replace="github.com/rangevet/rangevet=$RANGEVET" -tool=github.com/rangevet/rangevet/cmd/rangevet`: {0, `\A\z`},

	`go mod tidy`:                  {0, ``},
	`go tool rangevet -version`:    {0, `\Arangevet \S+ go1\.`},
	`go tool rangevet ./...`:       {1, `\Alegacy/old\.go:5:.*\nsum\.go:5:.*\n\z`},
	`go tool rangevet -diff ./...`: {1, `\n\+\tfor i := 0; i < len`},

	`go tool rangevet -write-baseline=rangevet-baseline.json ./...`:       {0, `wrote 1 finding`},
	`go tool rangevet -unused ./...`:                                      {0, `\A\z`},
	`go tool rangevet -new-from-rev="$(git merge-base main HEAD)" ./...`:  {1, `\Anew\.go:5:.*\n\z`},
	`go tool rangevet -format=github ./...`:                               {1, `\A::error file=new\.go,line=5,.*\n\z`},
	`go tool rangevet -format=gitlab ./... > gl-code-quality-report.json`: {1, `"path": "new\.go"`},
	`go tool rangevet -format=sarif ./... > rangevet.sarif`:               {1, `"uri": "new\.go"`},

	`go vet -vettool="$(which rangevet)" ./...`:                                     {1, `sum\.go:5:`},
	`go vet -vettool="$(go tool -n rangevet)" -level=certain -overflow=false ./...`: {1, `sum\.go:5:`},

	`rangevet -write-baseline=rangevet-baseline.json ./...`:    {0, `wrote 1 finding`},
	`rangevet -baseline=rangevet-baseline.json ./...`:          {0, `\A\z`},
	`rangevet explain -dot frame.go:5 | dot -Tsvg > frame.svg`: {0, `<svg`},
	`rangevet report -html=report.html ./...`:                  {0, `total\n`},
	`rangevet verify -gen-test > panic_test.go`:                {1, `func TestPanic_Payload_12`},
	`go test -run TestPanic_Payload_12`:                        {1, `slice bounds out of range`},
}

// A reader follows the manual in a fresh module.
type reader struct {
	*testing.T
	dir string
}

func newReader(t *testing.T) reader {
	t.Parallel()
	testenv.Program(t, "bash", "install it")
	r := reader{t, t.TempDir()}
	r.expect("go mod init example.com/m", outcome{})
	return r
}

func (r reader) write(name, text string) {
	name = filepath.Join(r.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), os.WriteFile(name, []byte(text), 0o666)); err != nil {
		r.Fatal(err)
	}
}

func (r reader) expect(command string, want outcome) {
	r.Helper()
	checkout, err := filepath.Abs("../..")
	if err != nil {
		r.Fatal(err)
	}
	cmd := exec.Command("bash", "-o", "pipefail", "-c", command)
	cmd.Dir = r.dir
	cmd.Env = append(cmd.Environ(), "RANGEVET="+checkout, "GOWORK=off")
	output, err := cmd.CombinedOutput()
	if _, target, redirected := strings.Cut(command, " > "); redirected {
		written, _ := os.ReadFile(filepath.Join(r.dir, target)) // The pattern fails without it.
		output = append(output, written...)
	}
	if cmd.ProcessState.ExitCode() != want.status || !regexp.MustCompile(want.output).Match(output) {
		r.Fatalf("%s: %v, want the status %d and %s in:\n%s", command, err, want.status, want.output, output)
	}
}

func (r reader) run(command string) {
	r.Helper()
	want, ok := outcomes[command]
	if !ok {
		r.Fatalf("no outcome is known for %s", command)
	}
	r.expect(command, want)
}

// follow saves the settings that a page shows and runs its commands, in order. It calls before ahead of each command.
func (r reader) follow(page string, before func(command string)) {
	r.Helper()
	commands := 0
	for language, text := range testenv.CodeBlocks(r.T, "../../docs/"+page) {
		switch language {
		case "toml":
			r.write(".rangevet.toml", text)
		case "console":
			command, output, _ := strings.Cut(strings.TrimPrefix(text, "$ "), "\n")
			r.expect(command, outcome{0, `\A` + regexp.QuoteMeta(output) + `\z`})
		case "sh":
			for line := range strings.Lines(text) {
				command, _, _ := strings.Cut(line, " #")
				if command = strings.TrimSpace(command); before != nil {
					before(command)
				}
				r.run(command)
				commands++
			}
		}
	}
	if commands == 0 {
		r.Fatalf("%s has no commands", page)
	}
}

func TestManualOnAdopting(t *testing.T) {
	r := newReader(t)
	testenv.Program(t, "git", "install it")
	r.write("sum.go", testenv.OffByOne("m", "Sum"))
	r.write("legacy/old.go", testenv.OffByOne("legacy", "Sum"))
	r.follow("adopting.md", func(command string) {
		if strings.Contains(command, "-new-from-rev") {
			r.expect("git init -qb main && git add . && git -c user.name=test -c user.email=test@example.com -c commit.gpgSign=false commit -qm first", outcome{})
			r.write("new.go", testenv.OffByOne("m", "New"))
		}
	})
	r.follow("integrations.md", nil)

	workflow, err := os.ReadFile("../../docs/examples/github-actions.yml")
	_, step, _ := strings.Cut(string(workflow), " run: ")
	if step, _, _ = strings.Cut(step, "\n"); err != nil {
		t.Fatal(err)
	}
	r.run(strings.TrimSpace(step))

	r.write("messages", framed(`{"id":1,"method":"initialize","params":{}}`, `{"id":2,"method":"shutdown"}`, `{"method":"exit"}`))
	r.expect("go tool rangevet lsp <messages", outcome{0, `"serverInfo":\{"name":"rangevet"`})
}

func framed(messages ...string) (stream string) {
	for _, message := range messages {
		stream += fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(message), message)
	}
	return stream
}

func TestManualOnTheCommand(t *testing.T) {
	r := newReader(t)
	r.write("sum.go", testenv.OffByOne("m", "Sum"))
	r.write("sum_mock.go", testenv.OffByOne("m", "Mock"))
	r.follow("command.md", nil)
}

func TestManualOnExplaining(t *testing.T) {
	r := newReader(t)
	testenv.Program(t, "dot", "install Graphviz")
	r.write("frame.go", string(testenv.CodeBlock(t, "../../docs/explain.md", "package frame")))
	r.write("count.go", "package frame\n\nfunc Count() int {\n\tx := 0\n\tfor x < 1000 {\n\t\tx++\n\t}\n\treturn x\n}\n")
	r.follow("explain.md", nil)
}

func TestManualOnVerifying(t *testing.T) {
	r := newReader(t)
	smttest.Program(t, "z3")
	r.write("frame.go", string(testenv.CodeBlock(t, "../../docs/verify.md", "package frame")))
	r.follow("verify.md", nil)
}
