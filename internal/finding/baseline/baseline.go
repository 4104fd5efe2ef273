// Package baseline records accepted findings, so that a project can fail on new
// ones only.
//
// A finding is known by its file, function, analyzer and the text of its line.
// Line numbers move, and messages quote them, so neither takes part.
package baseline

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/atomicfile"
)

// A Baseline counts accepted findings.
type Baseline struct {
	dir    string // file names are relative to the baseline's own directory
	counts map[key]int
}

type key struct {
	File     string `json:"file"`
	Func     string `json:"func"`
	Analyzer string `json:"analyzer"`
	Code     string `json:"code"`
}

// Read reads a baseline file.
func Read(name string) (*Baseline, error) {
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("baseline %s does not exist; create it with -write-baseline", name)
	} else if err != nil {
		return nil, err
	}
	counts, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("baseline %s: %w", name, err)
	}
	dir, err := directoryOf(name)
	return &Baseline{dir, counts}, err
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
	dir, err := directoryOf(name)
	if err != nil {
		return err
	}
	b := Baseline{dir, make(map[key]int)}
	for _, f := range findings {
		b.counts[b.keyOf(f, lines)]++
	}
	data, err := encode(b.counts)
	if err != nil {
		return err
	}
	return atomicfile.Write(name, data)
}

// Filter returns the findings that b does not cover. Of several on identical
// lines of one function, the first ones count as the old ones.
func (b *Baseline) Filter(findings []finding.Finding, lines *finding.Lines) []finding.Finding {
	seen := make(map[key]int)
	var fresh []finding.Finding
	for _, f := range findings {
		k := b.keyOf(f, lines)
		if seen[k]++; seen[k] > b.counts[k] || f.Analyzer == finding.Incomplete {
			fresh = append(fresh, f)
		}
	}
	return fresh
}

func (b *Baseline) keyOf(f finding.Finding, lines *finding.Lines) key {
	file := filepath.Join(resolve(filepath.Dir(f.Source.File)), filepath.Base(f.Source.File))
	if relative, err := filepath.Rel(b.dir, file); err == nil {
		file = relative
	}
	return key{filepath.ToSlash(file), f.Func, f.Analyzer, code(lines.Text(f.Source.File, f.Source.Line))}
}

// code returns the tokens of a line with one space where the line has any, so
// that indentation, alignment and comments do not matter.
func code(line string) string {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(line))
	s.Init(file, []byte(line), nil, 0)
	var text strings.Builder
	for end := 0; ; {
		pos, tok, literal := s.Scan()
		if tok == token.EOF || tok == token.SEMICOLON && literal == "\n" {
			return strings.ToValidUTF8(text.String(), "\uFFFD")
		}
		if file.Offset(pos) > end && text.Len() > 0 {
			text.WriteByte(' ')
		}
		literal = cmp.Or(literal, tok.String())
		text.WriteString(literal)
		end = file.Offset(pos) + len(literal)
	}
}

func directoryOf(name string) (string, error) {
	dir, err := filepath.Abs(filepath.Dir(name))
	return resolve(dir), err
}

// resolve makes two routes to one directory compare equal.
func resolve(dir string) string {
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		return resolved
	}
	return dir
}
