// Package baseline records accepted findings, so that a project can fail on new
// ones only.
//
// A finding is known by its file, function, analyzer and the text of its line.
// Line numbers move, and messages quote them, so neither takes part. An
// entry whose file is gone matches in any file, which it may have become.
package baseline

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/atomicfile"
)

// A Baseline counts accepted findings.
type Baseline struct {
	file   string // absolute
	dir    string // the real directory of that file; the names in it are relative to this
	counts map[key]int
	lines  map[key]int // where the entries stand in the file
}

type key struct {
	File     string `json:"file"`
	Func     string `json:"func"`
	Analyzer string `json:"analyzer"`
	Code     string `json:"code"`
}

// Read reads a baseline file. For "" it returns one that accepts nothing.
func Read(name string) (*Baseline, error) {
	if name == "" {
		return new(Baseline), nil
	}
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("baseline %s does not exist; create it with -write-baseline", name)
	} else if err != nil {
		return nil, err
	}
	b, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("baseline %s: %w", name, err)
	}
	return b, b.locate(name)
}

// CheckOverwrite fails if name holds something other than a baseline, intact or
// not. It catches `-write-baseline main.go` before any harm is done.
func CheckOverwrite(name string) error {
	data, err := os.ReadFile(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case len(bytes.TrimSpace(data)) > 0 && !bytes.Contains(data, []byte(formatName)):
		return fmt.Errorf("%s exists and is not a baseline; remove it or choose another name", name)
	}
	return nil
}

// Write replaces the file name with a baseline of findings.
func Write(name string, findings []finding.Finding, lines *finding.Lines) error {
	b := Baseline{counts: make(map[key]int)}
	if err := b.locate(name); err != nil {
		return err
	}
	for _, f := range findings {
		b.counts[b.keyOf(f, lines)]++
	}
	data, err := encode(b.counts)
	if err != nil {
		return err
	}
	return atomicfile.Write(name, data)
}

func (b *Baseline) locate(name string) (err error) {
	b.file, err = filepath.Abs(name)
	b.dir = filepath.Dir(finding.RealPath(b.file))
	return err
}

func (b *Baseline) keyOf(f finding.Finding, lines *finding.Lines) key {
	file := finding.RealPath(f.Source.File)
	if relative, err := filepath.Rel(b.dir, file); err == nil {
		file = relative
	}
	return key{filepath.ToSlash(file), f.Func, f.Analyzer, lines.Code(f.Source.File, f.Source.Line)}
}
