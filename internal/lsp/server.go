// Package lsp is a language server that publishes rangevet's findings for open
// files, offers their fixes and shows ranges on hover. It is meant to run beside
// gopls, and leaves compile errors to it.
//
// Handlers run one at a time and never wait for an analysis; a single worker
// does that. To serve another request, add it to
// [server.handlers] and to the capabilities, and answer it from the document's
// [analysed] snapshot.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"io"
	"sync"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/rangevet/rangevet/internal/host/project"
)

// Config says what a server analyses with.
type Config struct {
	Flags   *project.Flags
	Dir     string // the working directory
	Version string
}

type lifecycle int

const (
	starting lifecycle = iota
	serving
	shutDown
)

type server struct {
	Config
	workspaces *workspaces // used by the worker only
	wake       chan struct{}

	mu        sync.Mutex
	conn      *jsonrpc2.Conn
	state     lifecycle
	canWatch  bool                 // the client offers to report changes on disk
	watching  bool                 // and has agreed to
	documents map[string]*document // by path
	edits     int                  // counts changes to documents
	cancel    context.CancelFunc   // stops the analysis in progress
	shown     map[string]bool      // failures that the user has been shown
}

// Serve speaks the protocol on in and out until the client leaves. As the
// protocol asks, leaving without a shutdown request is an error.
func Serve(ctx context.Context, in io.Reader, out io.Writer, config Config) error {
	s := &server{
		Config:     config,
		workspaces: &workspaces{Config: config, open: make(map[string]*workspace)},
		wake:       make(chan struct{}, 1),
		documents:  make(map[string]*document),
		cancel:     func() {},
		shown:      make(map[string]bool),
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.mu.Lock()
	s.conn = jsonrpc2.NewConn(ctx, &stream{in: bufio.NewReader(in), out: out}, s)
	s.mu.Unlock()
	go s.work(ctx)
	<-s.conn.DisconnectNotify()

	s.mu.Lock()
	defer s.mu.Unlock()
	if s.state != shutDown {
		return errors.New("the editor left without a shutdown request")
	}
	return nil
}

// A handler runs with the server's lock held.
type handler func(params json.RawMessage) (result any, err *jsonrpc2.Error)

func (s *server) handlers() map[string]handler {
	return map[string]handler{
		"initialize":                      request(s.initialize),
		"initialized":                     notification(s.initialized),
		"workspace/didChangeWatchedFiles": notification(s.didChangeOnDisk),
		"shutdown":                        request(s.shutdown),
		"textDocument/didOpen":            notification(s.didOpen),
		"textDocument/didChange":          notification(s.didChange),
		"textDocument/didSave":            notification(s.didSave),
		"textDocument/didClose":           notification(s.didClose),
		"textDocument/codeAction":         request(s.codeActions),
		"textDocument/hover":              request(s.hover),
	}
}

func request[P, R any](handle func(P) (R, error)) handler {
	return func(raw json.RawMessage) (any, *jsonrpc2.Error) {
		var params P
		var result R
		err := json.Unmarshal(raw, &params)
		if err == nil {
			result, err = handle(params)
		}
		if err != nil {
			return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: err.Error()}
		}
		return result, nil
	}
}

func notification[P any](handle func(P) error) handler {
	return request(func(params P) (*struct{}, error) { return nil, handle(params) })
}

// Handle implements [jsonrpc2.Handler]. Errors in replying are dropped, as they
// mean that the client is gone, which Serve learns from the reader.
func (s *server) Handle(ctx context.Context, conn *jsonrpc2.Conn, req *jsonrpc2.Request) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if req.Method == "exit" {
		conn.Close()
		return
	}
	result, problem := s.dispatch(req)
	switch {
	case !req.Notif && problem == nil:
		conn.Reply(ctx, req.ID, result)
	case !req.Notif:
		conn.ReplyWithError(ctx, req.ID, problem)
	case problem != nil && problem.Code == jsonrpc2.CodeInvalidParams:
		notify(s, "window/logMessage", messageParams{severityWarning, req.Method + ": " + problem.Message})
	}
}

func (s *server) dispatch(req *jsonrpc2.Request) (any, *jsonrpc2.Error) {
	handle := s.handlers()[req.Method]
	switch {
	case s.state == starting && req.Method != "initialize":
		return nil, &jsonrpc2.Error{Code: codeServerNotInitialized, Message: "the server is not initialized"}
	case s.state == shutDown:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the server has shut down"}
	case handle == nil:
		return nil, &jsonrpc2.Error{Code: jsonrpc2.CodeMethodNotFound, Message: "unsupported method " + req.Method}
	case req.Params == nil:
		return handle(json.RawMessage("null"))
	}
	return handle(*req.Params)
}

func notify[P any](s *server, method string, params P) {
	s.conn.Notify(context.Background(), method, params) // fails only when the client is gone
}

func (s *server) initialize(p initializeParams) (initializeResult, error) {
	s.state, s.canWatch = serving, p.Capabilities.Workspace.DidChangeWatchedFiles.DynamicRegistration
	return initializeResult{
		Capabilities: capabilities{
			TextDocumentSync:   syncOptions{OpenClose: true, Change: syncFullText},
			CodeActionProvider: codeActionOptions{[]string{quickFix}},
			HoverProvider:      true,
		},
		ServerInfo: serverInfo{"rangevet", s.Version},
	}, nil
}

func (s *server) shutdown(json.RawMessage) (*struct{}, error) {
	s.state = shutDown
	s.cancel()
	return nil, nil
}
