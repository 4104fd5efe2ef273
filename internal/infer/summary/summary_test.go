package summary_test

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// summarize returns the summary of a function F, and its lines in the function's own names.
func summarize(t *testing.T, function string) (c *contract.Contract, lines []string) {
	t.Helper()
	p := lower.NewPackage(enginetest.Check(t, "amd64", "package p\nfunc F"+function))
	fn := p.Lower(p.Functions[0], lower.Options{})
	inv, err := invariant.Solve(fn.Automaton, invariant.Defaults(fn.Automaton))
	if err != nil {
		t.Fatal(err)
	}
	c = summary.Of(fn, inv)
	name := func(slot linear.Var) string { return fn.Name(fn.Interface[slot]) }
	for _, r := range c.Requires {
		lines = append(lines, "requires "+r.Cond.Format(name))
	}
	for _, clause := range c.Ensures {
		lines = append(lines, "ensures "+clause.Format(name))
	}
	for _, o := range c.Outcomes {
		lines = append(lines, "gives "+o.Gives)
	}
	return c, append(lines, fmt.Sprint("returns ", !c.NoReturn))
}

const find = "(s []int, x int) (at int) { for i := range s { if s[i] == x { return i } }; return -1 }"

func TestSummaries(t *testing.T) {
	for _, test := range []struct{ function, has, lacks string }{
		{find, "ensures at < len(s)", "requires"},
		{find, "gives -1", "gives 0"},
		{"(s []int) int { return s[2] }", "requires len(s) >= 3", "gives"},
		{"(s []int, b bool) { if b { s[2] = 1 } }", "returns true", "requires"},
		{"(s []int) (ok bool) { return len(s) > 1 }", "ensures ok >= 1 => len(s) >= 2", "requires"},
		{"(s []int, b bool) { if b { panic(0) }; s[2] = 1 }", "returns true", "requires"},
		{"(s []int, b bool) { for b {}; s[2] = 1 }", "returns true", "requires"},
		{"(s []int, c chan int) { <-c; s[2] = 1 }", "returns true", "requires"},
		{"(s []int, f func()) { s[2] = 1; f() }", "requires len(s) >= 3", "gives"},
		{"(s []int, n int) { for range n {}; s[2] = 1 }", "requires len(s) >= 3", "gives"},
		{"() { for {} }", "returns false", "ensures"},
	} {
		_, lines := summarize(t, test.function)
		if !slices.Contains(lines, test.has) || slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, test.lacks) }) {
			t.Errorf("func F%s: got %q, want %q and no %q", test.function, lines, test.has, test.lacks)
		}
	}
}

func TestSummariesCrossPackagesUnchanged(t *testing.T) {
	want := map[string]*contract.Contract{}
	want[".Find"], _ = summarize(t, find)
	want[".Third"], _ = summarize(t, "(s []int) int { return s[2] }")
	want[".Third"].Requires[0].Origin = token.NoPos // It means nothing in another package.
	table := summary.NewTable(summary.Encode(want, nil))
	for name, c := range want {
		if got := table.Lookup(name); !reflect.DeepEqual(got, c) {
			t.Errorf("%s: got %+v, want %+v", name, got, c)
		}
	}
	if got := table.Lookup(".Other"); got != nil {
		t.Errorf("an unknown name has the summary %+v", got)
	}
}
