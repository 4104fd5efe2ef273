// Package finding holds findings in a form that outlives the analysis: plain data
// that crosses processes and caches, and that the command and the language
// server sort, fold and print.
package finding

import (
	"cmp"
	"slices"
	"strings"
)

// The levels of a finding, from the strongest evidence to the weakest.
const (
	Certain  = "certain"
	Likely   = "likely"
	Possible = "possible"
)

// These stand in for the analyzer's name in findings that belong to no analyzer
// in particular. The first two are also diagnostic categories.
const (
	Incomplete = "incomplete" // a function could not be analysed
	Directive  = "directive"  // a suppression comment is malformed
	Unused     = "unused"     // a suppression comment or a baseline entry hides nothing
)

// OutsideInput starts the note that says where the outside input behind a finding enters.
const OutsideInput = "outside input: "

// DeadCode is the note whose range is the code that a dead branch keeps from running.
const DeadCode = "this code never runs"

// A Range is a span of a file. Lines and byte columns count from 1, and the end
// is exclusive.
type Range struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Col     int    `json:"col"`
	EndLine int    `json:"end_line"`
	EndCol  int    `json:"end_col"`
}

// A Place is a range of a Go file as its author sees it.
type Place struct {
	Source Range
	Origin Range `json:",omitzero"` // set when a //line directive points elsewhere
}

// Shown returns the range to print. Like the compiler, it obeys //line.
func (p Place) Shown() Range { return cmp.Or(p.Origin, p.Source) }

// A Finding is one diagnostic of one analyzer.
type Finding struct {
	Place
	Analyzer string
	Level    string `json:",omitempty"`
	Message  string
	Func     string   `json:",omitempty"` // the enclosing declaration: F or T.M
	Related  []Note   `json:",omitempty"`
	Fixes    []Fix    `json:",omitempty"`
	Folded   []string `json:",omitempty"` // other analyzers that found the same fault

	suppressed bool // while folding
}

// A Note points at another place that explains a finding.
type Note struct {
	Place
	Message string
}

// A Fix is a set of edits to apply together.
type Fix struct {
	Message string
	Edits   []Edit
}

// An Edit replaces the bytes Start to End of a file.
type Edit struct {
	File       string
	Start, End int
	New        string
	FileSize   int // when it was analysed; another size means the offsets are stale
}

func (f *Finding) renameFiles(rename func(string) string) {
	renamePlace := func(p *Place) {
		p.Source.File = rename(p.Source.File)
		if p.Origin.File != "" {
			p.Origin.File = rename(p.Origin.File)
		}
	}
	renamePlace(&f.Place)
	for i := range f.Related {
		renamePlace(&f.Related[i].Place)
	}
	for _, fix := range f.Fixes {
		for i := range fix.Edits {
			fix.Edits[i].File = rename(fix.Edits[i].File)
		}
	}
}

// An Outcome is all that the analyzers say of some code.
type Outcome struct {
	Findings   []Finding `json:",omitempty"`
	Suppressed []Finding `json:",omitempty"` // by comments
	Unused     []Finding `json:",omitempty"` // the comments that suppress nothing
}

func (o *Outcome) lists() [3]*[]Finding {
	return [...]*[]Finding{&o.Findings, &o.Suppressed, &o.Unused}
}

// Add adds what other holds.
func (o *Outcome) Add(other Outcome) {
	for i, list := range o.lists() {
		*list = append(*list, *other.lists()[i]...)
	}
}

// RenameFiles replaces every file name in o.
func (o *Outcome) RenameFiles(rename func(string) string) {
	for _, list := range o.lists() {
		for i := range *list {
			(*list)[i].renameFiles(rename)
		}
	}
}

// Within returns the findings in the files that shown accepts, in place.
func Within(findings []Finding, shown func(file string) bool) []Finding {
	return slices.DeleteFunc(findings, func(f Finding) bool { return !shown(f.Source.File) })
}

// Unique sorts findings by position and removes repeats, in place.
func Unique(findings []Finding) []Finding {
	slices.SortFunc(findings, compare)
	return slices.CompactFunc(findings, func(a, b Finding) bool { return compare(a, b) == 0 })
}

func compare(a, b Finding) int {
	return cmp.Or(
		compareStarts(a.Shown(), b.Shown()),
		compareStarts(a.Source, b.Source),
		strings.Compare(a.Analyzer, b.Analyzer),
		strings.Compare(a.Message, b.Message),
	)
}

func compareStarts(a, b Range) int {
	return cmp.Or(strings.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
}

// ForAudit returns the findings in their order, but for the possible ones that no outside input reaches, which come last.
func ForAudit(findings []Finding) []Finding {
	rank := func(f Finding) int {
		if f.Level == Possible && !slices.ContainsFunc(f.Related, func(n Note) bool { return strings.HasPrefix(n.Message, OutsideInput) }) {
			return 1
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(findings), func(a, b Finding) int { return rank(a) - rank(b) })
}
