package lsp

import (
	"bufio"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/project"
)

// A client talks to a server in a new module.
type client struct {
	testing.TB
	dir      string
	toServer io.Writer
	inbox    chan message
	exited   chan error
	version  int
}

type message struct {
	ID             json.RawMessage
	Method         string
	Params, Result json.RawMessage
	Error          *jsonrpc2.Error
}

func connect(tb testing.TB) *client {
	serverIn, toServer := io.Pipe()
	fromServer, serverOut := io.Pipe()
	c := &client{TB: tb, dir: filepath.Join(tb.TempDir(), "é t"), toServer: toServer, inbox: make(chan message, 100), exited: make(chan error, 1)}
	c.write("go.mod", "module m\ngo 1.26\n")
	config := Config{Flags: project.RegisterAll(flag.NewFlagSet("lsp", flag.PanicOnError), analyzer.All()), Dir: c.dir}
	go func() { c.exited <- Serve(tb.Context(), serverIn, serverOut, config) }()
	go func() {
		defer close(c.inbox)
		for in := bufio.NewReader(fromServer); ; {
			var m message
			if (jsonrpc2.VSCodeObjectCodec{}).ReadObject(in, &m) != nil {
				return
			}
			c.inbox <- m
		}
	}()
	tb.Cleanup(func() {
		toServer.Close()
		serverOut.Close()
	})
	return c
}

func start(tb testing.TB) *client {
	c := connect(tb)
	call[initializeResult](c, "initialize", struct{}{})
	return c
}

func (c *client) check(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) write(name, text string) {
	path := filepath.Join(c.dir, name)
	c.check(os.MkdirAll(filepath.Dir(path), 0o777))
	c.check(os.WriteFile(path, []byte(text), 0o666))
}

func (c *client) uri(name string) string { return finding.FileURI(filepath.Join(c.dir, name)) }

func (c *client) sendRaw(text string) {
	_, err := io.WriteString(c.toServer, text)
	c.check(err)
}

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func send[P any](c *client, id, method string, params P) {
	data, err := json.Marshal(params)
	c.check(err)
	c.sendRaw(frame(fmt.Sprintf(`{"jsonrpc":"2.0",%s"method":%q,"params":%s}`, id, method, data)))
}

// next skips to a message with the given method, which is "" for a response.
func (c *client) next(method string) message {
	for m := range c.inbox {
		if m.Method == method {
			return m
		}
	}
	c.Fatal("the server hung up")
	return message{}
}

func call[R, P any](c *client, method string, params P) (result R) {
	send(c, `"id":1,`, method, params)
	response := c.next("")
	if response.Error != nil {
		c.Fatal(response.Error)
	}
	c.check(json.Unmarshal(response.Result, &result))
	return result
}

// tell sends didOpen, didChange, didSave or didClose.
func (c *client) tell(event, name, text string) {
	c.version++
	send(c, "", "textDocument/"+event, documentParams{textDocument{c.uri(name), c.version, text}, []contentChange{{Text: text}}})
}

// published waits for the diagnostics of a file, and checks their number.
func (c *client) published(name string, want int) publishParams {
	c.Helper()
	for {
		var p publishParams
		c.check(json.Unmarshal(c.next("textDocument/publishDiagnostics").Params, &p))
		if p.URI != c.uri(name) {
			continue
		}
		if p.Diagnostics == nil || len(p.Diagnostics) != want {
			c.Fatalf("%s has the diagnostics %+v, want %d", name, p.Diagnostics, want)
		}
		return p
	}
}

func (c *client) actions(name string, line int) []codeAction {
	at := position{Line: line}
	return call[[]codeAction](c, "textDocument/codeAction", codeActionParams{TextDocument: textDocument{URI: c.uri(name)}, Range: span{at, at}})
}
