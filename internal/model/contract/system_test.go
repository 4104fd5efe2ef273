package contract

import (
	"bufio"
	"bytes"
	"flag"
	"io"
	"io/fs"
	"io/ioutil" //lint:ignore SA1019 The table covers these functions because programs still call them.
	"net"
	"net/http"
	"net/mail"
	"net/netip"
	"net/textproto"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func streamFunctions(t *testing.T) map[string]any {
	file, err := os.Create(filepath.Join(t.TempDir(), "file"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	// A nil File fails every call.
	files := map[bool]*os.File{true: file}
	if _, err := file.WriteString("contents"); err != nil {
		t.Fatal(err)
	}
	return map[string]any{
		"bufio.ScanLines":                             bufio.ScanLines,
		"bufio.ScanWords":                             bufio.ScanWords,
		"bufio.Reader.Discard":                        (*bufio.Reader).Discard,
		"bufio.Reader.ReadLine":                       (*bufio.Reader).ReadLine,
		"bufio.Reader.ReadRune":                       (*bufio.Reader).ReadRune,
		"bufio.Writer.Write":                          (*bufio.Writer).Write,
		"bufio.Writer.WriteString":                    (*bufio.Writer).WriteString,
		"bytes.Buffer.Grow":                           (*bytes.Buffer).Grow,
		"bytes.Buffer.Next":                           (*bytes.Buffer).Next,
		"bytes.Buffer.Peek":                           (*bytes.Buffer).Peek,
		"bytes.Buffer.Truncate":                       (*bytes.Buffer).Truncate,
		"bytes.Reader.ReadAt":                         (*bytes.Reader).ReadAt,
		"io.CopyBuffer":                               io.CopyBuffer,
		"io.LimitedReader.Read":                       (*io.LimitedReader).Read,
		"io.PipeReader.Read":                          readIOPipe,
		"io.PipeWriter.Write":                         writeIOPipe,
		"io.Reader.Read":                              io.Reader.Read,
		"io.ReaderAt.ReadAt":                          io.ReaderAt.ReadAt,
		"io.SectionReader.Read":                       (*io.SectionReader).Read,
		"io.SectionReader.ReadAt":                     (*io.SectionReader).ReadAt,
		"io/ioutil.ReadAll":                           ioutil.ReadAll,
		"net/textproto.Reader.ReadContinuedLine":      (*textproto.Reader).ReadContinuedLine,
		"net/textproto.Reader.ReadContinuedLineBytes": (*textproto.Reader).ReadContinuedLineBytes,
		"net/textproto.Reader.ReadLine":               (*textproto.Reader).ReadLine,
		"net/textproto.Reader.ReadLineBytes":          (*textproto.Reader).ReadLineBytes,
		"strings.Builder.Grow":                        (*strings.Builder).Grow,
		"strings.Reader.ReadAt":                       (*strings.Reader).ReadAt,

		"bufio.Reader.Buffered": func(contents string) int {
			r := bufio.NewReader(strings.NewReader(contents))
			_, _ = r.ReadByte() // It fills the buffer, unless there is nothing to read.
			return r.Buffered()
		},
		// The offsets stay small, to keep the file so.
		"os.File.ReadAt":      func(open bool, b []byte, offset int8) (int, error) { return files[open].ReadAt(b, int64(offset)) },
		"os.File.Write":       func(open bool, b []byte) (int, error) { return files[open].Write(b) },
		"os.File.WriteAt":     func(open bool, b []byte, offset int8) (int, error) { return files[open].WriteAt(b, int64(offset)) },
		"os.File.WriteString": func(open bool, s string) (int, error) { return files[open].WriteString(s) },
	}
}

func readIOPipe(contents string, b []byte) (int, error) {
	r, w := io.Pipe()
	defer r.Close()
	go func() {
		_, err := io.WriteString(w, contents)
		w.CloseWithError(err)
	}()
	return r.Read(b)
}

// writeIOPipe writes to a reader that leaves after some bytes.
func writeIOPipe(wanted uint8, b []byte) (int, error) {
	r, w := io.Pipe()
	defer w.Close()
	go func() {
		_, err := io.ReadFull(r, make([]byte, wanted))
		r.CloseWithError(err)
	}()
	return w.Write(b)
}

func systemFunctions(t *testing.T) map[string]any {
	empty, emptyFile := t.TempDir(), filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(emptyFile, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	return map[string]any{
		"flag.Arg":             flag.Arg,
		"flag.Args":            flag.Args,
		"flag.NArg":            flag.NArg,
		"flag.NFlag":           flag.NFlag,
		"io/fs.Glob":           fs.Glob,
		"io/fs.ReadDir":        fs.ReadDir,
		"io/fs.ReadFile":       fs.ReadFile,
		"io/ioutil.ReadDir":    func(string) ([]fs.FileInfo, error) { return ioutil.ReadDir(empty) },
		"io/ioutil.ReadFile":   func(string) ([]byte, error) { return ioutil.ReadFile(emptyFile) },
		"os.Getpagesize":       os.Getpagesize,
		"os.LookupEnv":         os.LookupEnv,
		"os.ReadDir":           func(string) ([]os.DirEntry, error) { return os.ReadDir(empty) },
		"os.ReadFile":          func(string) ([]byte, error) { return os.ReadFile(emptyFile) },
		"path/filepath.Glob":   func(string) ([]string, error) { return filepath.Glob(filepath.Join(empty, "*")) },
		"runtime.Callers":      runtime.Callers,
		"runtime.NumCPU":       runtime.NumCPU,
		"runtime.NumGoroutine": runtime.NumGoroutine,
		"runtime.Stack":        runtime.Stack,
		// A positive limit would outlast the test.
		"runtime.GOMAXPROCS": func(limit int) int { return runtime.GOMAXPROCS(min(limit, 0)) },
	}
}

// connect returns the two ends of a connection through a socket in the test's directory.
func connect(t *testing.T) (near, far net.Conn) {
	listener, err := net.Listen("unix", filepath.Join(t.TempDir(), "s"))
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	if near, err = net.Dial("unix", listener.Addr().String()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { near.Close() })
	if far, err = listener.Accept(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { far.Close() })
	return near, far
}

func networkFunctions(t *testing.T) map[string]any {
	open, echo := connect(t)
	go func() { _, _ = io.Copy(echo, echo) }() // It ends when the connection is closed.
	closed, _ := connect(t)
	closed.Close()
	drained, sink := connect(t)
	go func() { _, _ = io.Copy(io.Discard, sink) }()
	return map[string]any{
		"net.IP.To16":                     net.IP.To16,
		"net.IP.To4":                      net.IP.To4,
		"net/http.Header.Get":             http.Header.Get,
		"net/http.Header.Values":          http.Header.Values,
		"net/http.Request.FormValue":      (*http.Request).FormValue,
		"net/http.Request.PostFormValue":  (*http.Request).PostFormValue,
		"net/http.Request.Referer":        (*http.Request).Referer,
		"net/http.Request.UserAgent":      (*http.Request).UserAgent,
		"net/mail.Header.Get":             mail.Header.Get,
		"net/netip.Prefix.Bits":           netip.Prefix.Bits,
		"net/textproto.MIMEHeader.Get":    textproto.MIMEHeader.Get,
		"net/textproto.MIMEHeader.Values": textproto.MIMEHeader.Values,
		"net/url.Values.Get":              url.Values.Get,

		"net.ParseIP":       func(s address) net.IP { return net.ParseIP(string(s)) },
		"net.SplitHostPort": func(s address) (string, string, error) { return net.SplitHostPort(string(s)) },
		"net.conn.Read": func(works bool, b []byte) (int, error) {
			if !works {
				return closed.Read(b)
			}
			if _, err := io.WriteString(open, "ab"); err != nil {
				panic(err)
			}
			return open.Read(b)
		},
		"net.conn.Write": func(works bool, b []byte) (int, error) {
			return map[bool]net.Conn{true: drained, false: closed}[works].Write(b)
		},
	}
}
