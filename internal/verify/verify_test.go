package verify

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/smttest"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/state"
)

// marks returns the rest of each comment that starts with prefix, by file and line.
func marks(sources map[string][]byte, prefix *regexp.Regexp) map[string]string {
	found := map[string]string{}
	for name, text := range sources {
		for i, line := range strings.Split(string(text), "\n") {
			if at := prefix.FindStringIndex(line); at != nil {
				found[fmt.Sprint(name, ":", i+1)] = strings.TrimSpace(line[at[1]:])
			}
		}
	}
	return found
}

func describe(c *Check) (verdict, detail string) {
	switch {
	case c.Private:
		return "private", c.Input
	case c.Fails() && c.example.untestable != "":
		return "untestable", c.Input
	case c.open():
		return c.Verdict, c.Input + c.Reason
	}
	return safe, ""
}

func TestSample(t *testing.T) {
	const dir = "testdata/sample"
	p := analyse(t, dir, state.Full)
	for _, solver := range []string{"z3", "cvc5"} {
		t.Run(solver, func(t *testing.T) {
			verified := run(t, p, Options{Solver: smttest.Program(t, solver), Timeout: patient, Panics: true})
			sources := sourcesIn(t, dir)
			wanted, met := marks(sources, regexp.MustCompile(`// want `)), map[string]bool{}
			panicked := reproduce(t, verified, sources)
			for c := range Checks(verified) {
				verdict, detail := describe(c)
				wantVerdict, wantDetail, _ := strings.Cut(wanted[where(c)], " ")
				if verdict == wantVerdict && strings.Contains(detail, wantDetail) && (verdict != fails || panicked[where(c)]) {
					met[where(c)] = true
				} else if verdict != safe {
					t.Errorf("%s: got %s %s, want %q", where(c), verdict, detail, wanted[where(c)])
				}
			}
			for line, want := range wanted {
				if !met[line] {
					t.Errorf("%s: no check is %s", line, want)
				}
			}
		})
	}
}

// TestLabelledBugs prints, with -v, the figures in docs/verify.md.
func TestLabelledBugs(t *testing.T) {
	const dir = "../../testdata/cases/panics"
	verified := run(t, analyse(t, dir, state.Full), Options{Solver: smttest.Program(t, "z3"), Timeout: patient})
	sources := sourcesIn(t, dir)
	bugs := marks(sources, regexp.MustCompile(`// (want|may):`))
	panicked := reproduce(t, verified, sources)

	var plain, plainFound, found int
	for _, f := range verified.Functions {
		if strings.Contains(f.Name, "Fixed") && (f.FailsIn != "" || slices.ContainsFunc(f.Checks, (*Check).Fails)) {
			t.Errorf("%s is said to fail", f.Name)
		}
		i := slices.IndexFunc(f.Checks, func(c *Check) bool { return bugs[where(c)] != "" })
		if i < 0 {
			continue
		}
		isPlain := takesPlainValues(f.analysis) && reaches(f.analysis, callsOutside) == nil
		if isPlain {
			plain++
		}
		if panicked[where(f.Checks[i])] {
			if found++; isPlain {
				plainFound++
			}
		}
	}
	t.Logf("a test panics on the marked line for %d of %d bugs, and for %d of the %d in self-contained functions of plain values", found, len(bugs), plainFound, plain)
	if plain == 0 || 5*plainFound < 4*plain {
		t.Error("that is less than 80%")
	}
}

// takesPlainValues reports whether f takes only integers, strings and slices of them.
func takesPlainValues(f *engine.Function) bool {
	for _, param := range f.SSA.Params {
		t := param.Type().Underlying()
		if slice, ok := t.(*types.Slice); ok {
			t = slice.Elem().Underlying()
		}
		if basic, ok := t.(*types.Basic); !ok || basic.Info()&(types.IsInteger|types.IsString) == 0 {
			return false
		}
	}
	return true
}

func callsOutside(f *engine.Function) bool {
	for _, call := range f.Lowered.Calls {
		if callee := call.Call.StaticCallee(); callee == nil || callee.Pkg != f.SSA.Pkg {
			return true
		}
	}
	return false
}
