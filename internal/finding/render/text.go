package render

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/rangevet/rangevet/internal/finding"
)

// A style says how much Text adds for a human reader.
type style struct {
	excerpts bool // the level, the source line with a marker, the notes and a closing count
	colour   bool
}

// SGR parameters.
const (
	bold   = "1"
	faint  = "2"
	red    = "1;31"
	yellow = "1;33"
)

// Text prints a line for each finding. On a terminal it adds the level, the
// source line, the notes, colour and a count.
func Text(w io.Writer, run Run) error {
	terminal := IsTerminal(w)
	return style{
		excerpts: terminal,
		colour:   terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb",
	}.print(w, run)
}

func (s style) print(w io.Writer, run Run) error {
	out := bufio.NewWriter(w)
	position := func(p finding.Place) string {
		shown := p.Shown()
		return fmt.Sprintf("%s:%d:%d:", printable(ShortPath(run.Dir, shown.File)), shown.Line, shown.Col)
	}
	for _, f := range finding.ForAudit(run.Findings) {
		label := f.Analyzer
		if s.excerpts && f.Level != "" && f.Analyzer != finding.Directive && f.Analyzer != finding.Unused {
			label += ", " + f.Level
		}
		fmt.Fprintln(out, s.paint(bold, position(f.Place)), f.Message, s.paint(faint, "("+label+")"))
		if !s.excerpts {
			continue
		}
		if line := run.Lines.Text(f.Source.File, f.Source.Line); line != "" {
			colour := yellow
			if f.Level == finding.Certain {
				colour = red
			}
			text, indent, marker := excerpt(line, f.Source)
			fmt.Fprintf(out, "    %s\n    %s%s\n", text, indent, s.paint(colour, marker))
		}
		for _, note := range f.Related {
			if !repeats(f, note) {
				fmt.Fprintln(out, "   ", s.paint(faint, position(note.Place)), note.Message)
			}
		}
	}
	if s.excerpts && len(run.Findings) > 0 {
		fmt.Fprintf(out, "\n%s\n", s.paint(bold, tally(run)))
	}
	return out.Flush()
}

// repeats reports whether the message of f already says all that a note does.
func repeats(f finding.Finding, note finding.Note) bool {
	return note.Shown().File == f.Shown().File && strings.Contains(f.Message, note.Message)
}

func tally(run Run) string {
	gaps := 0
	for _, f := range run.Findings {
		if f.Analyzer == finding.Incomplete {
			gaps++
		}
	}
	text := fmt.Sprintf("%s, %d fixable", Count(len(run.Findings)-gaps, "finding"), run.Fixable)
	if run.Fixable > 0 {
		text += " with -fix"
	}
	if gaps > 0 {
		text += "; " + Count(gaps, "function") + " not fully analysed"
	}
	return text
}

func (s style) paint(sgr, text string) string {
	if !s.colour {
		return text
	}
	return "\x1b[" + sgr + "m" + text + "\x1b[0m"
}

// excerpt returns line without its indentation, and the two parts of a second
// line that underlines r.
func excerpt(line string, r finding.Range) (text, indent, marker string) {
	start, end := min(max(r.Col-1, 0), len(line)), len(line)
	if r.EndLine == r.Line {
		end = min(max(r.EndCol-1, start), end)
	}
	before := printable(strings.TrimLeft(line[:start], " \t\uFEFF"))
	marked := printable(line[start:end])
	return before + marked + printable(line[end:]),
		strings.Repeat(" ", cells(before)),
		"^" + strings.Repeat("~", max(cells(marked)-1, 0))
}

// printable keeps tabs and escape sequences in the source from moving the cursor.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, text)
}

// cells returns the width of text on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
