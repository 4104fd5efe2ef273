package baseline

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/rangevet/rangevet/internal/finding"
)

// A Leftover is an entry that accepts more findings than there are.
type Leftover struct {
	finding.Finding        // says so, at the entry
	File            string // of the missing findings, as [finding.RealPath] spells it
	Gone            bool   // that file does not exist
	Of              string // their analyzer
}

// Filter returns the findings that b does not cover. Of several on identical
// lines of one function, the first ones count as the old ones.
func (b *Baseline) Filter(findings []finding.Finding, lines *finding.Lines) (fresh []finding.Finding, leftovers []Leftover) {
	if len(b.counts) == 0 {
		return findings, nil
	}
	spare := maps.Clone(b.counts)
	gone := make(map[key]bool)
	homeless := make(map[key][]key) // the entries of files that are gone, by all but the file
	entries := sortedKeys(b.counts)
	for _, k := range entries {
		if _, err := os.Lstat(k.fileIn(b.dir)); errors.Is(err, fs.ErrNotExist) {
			gone[k], homeless[k.anywhere()] = true, append(homeless[k.anywhere()], k)
		}
	}
	take := func(k key) bool {
		if spare[k] == 0 {
			return false
		}
		spare[k]--
		return true
	}
	fresh = slices.Clone(findings)
	// An entry serves its own file first.
	for _, accept := range []func(key) bool{take, func(k key) bool { return slices.ContainsFunc(homeless[k.anywhere()], take) }} {
		fresh = slices.DeleteFunc(fresh, func(f finding.Finding) bool { return f.Analyzer != finding.Incomplete && accept(b.keyOf(f, lines)) })
	}
	for _, k := range entries {
		if spare[k] > 0 {
			leftovers = append(leftovers, Leftover{b.stale(k, spare[k]), k.fileIn(b.dir), gone[k], k.Analyzer})
		}
	}
	return fresh, leftovers
}

func (k key) anywhere() key {
	k.File = ""
	return k
}

func (k key) fileIn(dir string) string {
	name := filepath.FromSlash(k.File)
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(dir, name)
}

func (b *Baseline) stale(k key, spare int) finding.Finding {
	message := fmt.Sprintf("stale baseline entry: %s has no %s finding at %q", k.File, k.Analyzer, k.Code)
	if count := b.counts[k]; spare < count {
		message = fmt.Sprintf("stale baseline entry: %s has %d of the %d %s findings at %q", k.File, count-spare, count, k.Analyzer, k.Code)
	}
	line := b.lines[k]
	at := finding.Range{File: b.file, Line: line, Col: 1, EndLine: line, EndCol: 1}
	return finding.Finding{Place: finding.Place{Source: at}, Analyzer: finding.Unused, Level: finding.Likely, Message: message}
}
