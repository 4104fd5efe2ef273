package verify

import (
	"bufio"
	"errors"
	"fmt"
	"go/token"
	"io"
	"iter"
	"slices"

	"github.com/rangevet/rangevet/internal/finding/render"
	"github.com/rangevet/rangevet/internal/lower/naming"
)

// Checks yields every check of packages.
func Checks(packages ...*Package) iter.Seq[*Check] {
	return func(yield func(*Check) bool) {
		for _, p := range packages {
			for _, f := range p.Functions {
				if slices.ContainsFunc(f.Checks, func(c *Check) bool { return !yield(c) }) {
					return
				}
			}
		}
	}
}

// Fails reports whether some call is known to fail c.
func (c *Check) Fails() bool { return c.example != nil }

// Trouble returns an error if a function could not be analysed, or if the solver broke down.
func Trouble(packages []*Package) error {
	var problems []error
	for _, p := range packages {
		for _, f := range p.Functions {
			if f.Err != nil {
				problems = append(problems, fmt.Errorf("could not analyse %s: %w", f.Name, f.Err))
			}
		}
	}
	for c := range Checks(packages...) {
		if c.broken {
			return errors.Join(append(problems, fmt.Errorf("could not verify %s: %s", c.Func, c.Reason))...)
		}
	}
	return errors.Join(problems...)
}

// Text prints a verdict for each function, with file names relative to dir, and then the totals.
func Text(w io.Writer, packages []*Package, dir string) error {
	out := bufio.NewWriter(w)
	for _, p := range packages {
		for _, f := range p.Functions {
			if at := f.Position; at.IsValid() {
				fmt.Fprintf(out, "%v: ", token.Position{Filename: shortPath(dir, at.Filename), Line: at.Line})
			}
			fmt.Fprintln(out, f.Name, f.verdict())
			for _, c := range f.Checks {
				if c.open() {
					fmt.Fprintf(out, "\t%s:%d:%d: %s\n", shortPath(dir, c.File), c.Line, c.Col, naming.Printable(c.message()+c.caveat()))
				}
			}
		}
	}
	printTotals(out, packages)
	return out.Flush()
}

func (f *Function) verdict() string {
	claim := "cannot fail a range check"
	if slices.ContainsFunc(f.Checks, func(c *Check) bool { return c.Kind == "panic" }) {
		claim += " or reach a call of panic"
	}
	switch {
	case f.Err != nil:
		return "could not be analysed: " + f.Err.Error()
	case slices.ContainsFunc(f.Checks, (*Check).Fails):
		return "can fail"
	case f.FailsIn != "":
		return "can fail in " + f.FailsIn
	case slices.ContainsFunc(f.Checks, (*Check).open):
		return "is not settled"
	case f.Risk != "":
		return claim + " of its own, but leads to " + f.Risk + ", which is not proved"
	}
	return claim
}

func (c *Check) message() string {
	switch {
	case c.Private:
		return c.text + " fails in " + c.Input + ", a call that the package itself is not known to make"
	case c.Fails():
		return c.text + " fails in " + c.Input
	}
	return c.text + " is unknown: " + c.Reason
}

// caveat says why a call with the input may not show the failure.
func (c *Check) caveat() string {
	if !c.Fails() || c.example.untestable == "" {
		return ""
	}
	return " (" + c.example.untestable + ")"
}

func printTotals(w io.Writer, packages []*Package) {
	var total, proved, refuted, private, open int
	for c := range Checks(packages...) {
		switch total++; {
		case c.Private:
			private++
		case c.Fails():
			refuted++
		case c.open():
			open++
		case c.Static != "":
			proved++
		}
	}
	fmt.Fprintf(w, "\nchecks: %d; safe: %d (%d by the solver); failing: %d (%d only in a private call); unknown: %d\n",
		total, total-refuted-private-open, proved, refuted+private, private, open)
}

// shortPath escapes too, since a line directive can give any name.
func shortPath(dir, file string) string { return naming.Printable(render.ShortPath(dir, file)) }
