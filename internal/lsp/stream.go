package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
)

// A stream frames messages as the protocol does. Unlike jsonrpc2's own codec,
// it answers a malformed message with an error and goes on to the next.
type stream struct {
	in *bufio.Reader

	mu  sync.Mutex
	out io.Writer
}

func (s *stream) WriteObject(message any) error {
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	_, err = fmt.Fprintf(s.out, "Content-Length: %d\r\n\r\n%s", len(body), body)
	return err
}

func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			return err
		}
		problem := &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "not a JSON-RPC message"}
		if !json.Valid(body) {
			problem = &jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "not valid JSON"}
		} else if bytes.TrimSpace(body)[0] == '{' && json.Unmarshal(body, message) == nil {
			return nil
		}
		reply := struct {
			Version string          `json:"jsonrpc"`
			ID      *int            `json:"id"` // null, as it is unknown
			Error   *jsonrpc2.Error `json:"error"`
		}{Version: "2.0", Error: problem}
		if err := s.WriteObject(reply); err != nil {
			return err
		}
	}
}

// readBody skips to the next usable header, and returns the body after it.
func (s *stream) readBody() ([]byte, error) {
	// After a wrong length, the next header follows leftovers on the same line.
	const field = "content-length:"
	length := int64(-1)
	for {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return nil, err
		}
		line = strings.ToLower(strings.TrimSpace(line))
		if at := strings.LastIndex(line, field); at >= 0 {
			if length, err = strconv.ParseInt(strings.TrimSpace(line[at+len(field):]), 10, 32); err != nil {
				length = -1
			}
		} else if line == "" && length >= 0 {
			// Growing the buffer as bytes arrive keeps a false length from using up memory.
			var body bytes.Buffer
			_, err := io.CopyN(&body, s.in, length)
			return body.Bytes(), err
		}
	}
}

// Close leaves the streams to their owner.
func (s *stream) Close() error { return nil }
