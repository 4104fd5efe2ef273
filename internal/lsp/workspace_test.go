package lsp

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/project"
)

// startWatching returns a client that has agreed to report changes on disk.
func startWatching(t *testing.T) *client {
	c := connect(t)
	var params initializeParams
	params.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration = true
	call[initializeResult](c, "initialize", params)
	send(c, "", "initialized", struct{}{})
	request := c.next("client/registerCapability")
	if !strings.Contains(string(request.Params), `"method":"workspace/didChangeWatchedFiles"`) {
		t.Fatalf("the server registered %s", request.Params)
	}
	c.sendRaw(frame(`{"jsonrpc":"2.0","id":` + string(request.ID) + `,"result":null}`))
	return c
}

func (c *client) changeOnDisk(name, text string) {
	c.write(name, text)
	send(c, "", "workspace/didChangeWatchedFiles", json.RawMessage(`{"changes":[{"uri":"`+c.uri(name)+`","type":2}]}`))
}

const dividesByLib = "package m\nimport \"example.com/lib\"\nfunc F(n int) int { return n / lib.Size() }"

func libOfSize(size string) string { return "package lib\nfunc Size() int { return " + size + " }" }

func TestWorkspaceFileChanges(t *testing.T) {
	t.Parallel()
	c := startWatching(t)
	for _, size := range []string{"0", "1"} {
		c.write("lib"+size+"/go.mod", "module example.com/lib\ngo 1.26")
		c.write("lib"+size+"/lib.go", libOfSize(size))
	}
	c.write("app/go.mod", "module app\ngo 1.26")
	c.write("go.work", "go 1.26\nuse ./app\nuse ./lib1")
	c.tell("didOpen", "app/a.go", dividesByLib)
	c.published("app/a.go", 0)
	c.changeOnDisk("go.work", "go 1.26\nuse ./app\nuse ./lib0\n")
	c.published("app/a.go", 1)
	c.changeOnDisk("lib0/lib.go", libOfSize("10"))
	c.published("app/a.go", 0)
}

func TestChangesThatTheClientDoesNotReport(t *testing.T) {
	t.Parallel()
	c := start(t)
	c.write("go.mod", "module example.com\ngo 1.26")
	c.write("lib/lib.go", libOfSize("0"))
	c.tell("didOpen", "a.go", dividesByLib)
	c.published("a.go", 1)
	c.write("lib/lib.go", libOfSize("10"))
	c.published("a.go", 0)
}

func TestSettingsAndBaseline(t *testing.T) {
	t.Parallel()
	c := startWatching(t)
	c.tell("didOpen", "a.go", buggy+`
func Share(total, unchecked int) int { return total / unchecked }

func Narrow(name string) byte {
	if len(name) > 256 {
		return 0
	}
	return byte(len(name))
}`)
	c.published("a.go", 2)
	c.changeOnDisk(project.FileName, "level = 'possible'")
	got := c.published("a.go", 3).Diagnostics
	for i, want := range []int{severityError, severityInformation, severityWarning} {
		if got[i].Severity != want {
			t.Errorf("%+v: want the severity %d", got[i], want)
		}
	}

	const opening = `{"format":"rangevet-baseline","version":1,"findings":[`
	c.write("base.json", opening+"]}")
	c.changeOnDisk(project.FileName, "baseline = 'base.json'\nanalyzers.overflow = false")
	c.published("a.go", 1)
	c.changeOnDisk("base.json", opening+`{"file":"a.go","func":"Sum","analyzer":"bounds","code":"total += s[i]","count":1}]}`)
	c.published("a.go", 0)

	c.changeOnDisk(project.FileName, "\nlevl = 'possible'")
	if m := c.next("window/showMessage"); !strings.Contains(string(m.Params), ".toml:2: unknown key levl") {
		t.Errorf("the user saw %s", m.Params)
	}
	c.published("a.go", 0)
	c.changeOnDisk(project.FileName, "")
	c.published("a.go", 2)
	c.changeOnDisk(project.FileName, "exclude = ['a.go']")
	c.published("a.go", 0)
}

func TestIgnoredCauseTakesItsEffect(t *testing.T) {
	t.Parallel()
	c := start(t)
	const text = "package m\nfunc Mean(sum int) int {\n\tvar count int\n\treturn sum / count\n}"
	c.tell("didOpen", "a.go", text)
	c.published("a.go", 1)
	c.tell("didChange", "a.go", strings.Replace(text, "/ count", "/ count //rangevet:ignore uninit on purpose", 1))
	c.published("a.go", 0)
}

func TestOpenDependencyChangesNothing(t *testing.T) {
	cache := t.TempDir()
	t.Setenv("GOMODCACHE", cache)
	c := start(t)
	dependency := textDocument{URI: finding.FileURI(filepath.Join(cache, "example.com", "lib@v1.0.0", "lib.go")), Text: buggy}
	send(c, "", "textDocument/didOpen", documentParams{TextDocument: dependency})
	if m := <-c.inbox; !strings.Contains(string(m.Params), `"diagnostics":[]`) {
		t.Errorf("for the dependency the server sent %s %s", m.Method, m.Params)
	}
	c.tell("didOpen", "a.go", buggy)
	c.published("a.go", 1)
}

func TestGOFLAGS(t *testing.T) {
	dir := t.TempDir()
	overlay, replacement := filepath.Join(dir, "overlay.json"), filepath.Join(dir, "lib.txt")
	t.Setenv("GOFLAGS", "-cover '-overlay="+overlay+"'")
	c := start(t)
	c.write("go.mod", "module example.com\ngo 1.26")
	c.write("lib/lib.go", libOfSize("1"))
	replace, err := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(c.dir, "lib", "lib.go"): replacement}})
	c.check(err)
	c.check(os.WriteFile(overlay, replace, 0o666))
	c.check(os.WriteFile(replacement, []byte(libOfSize("0")), 0o666))
	c.tell("didOpen", "a.go", dividesByLib)
	c.published("a.go", 1)
}
