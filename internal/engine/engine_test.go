package engine_test

import (
	"errors"
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/summary"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/record"
	"github.com/rangevet/rangevet/internal/show/report"
)

const twoFunctions = `package p
func Odd(s []complex64) complex64 { return s[first(nil)] + s[:1][0] }
func Plain(s []int) int { return s[len(s)] + first([]int{1}) }
func first(s []int) int { return s[0] }
`

// crashing panics when it is asked about a complex number.
type crashing struct{ types.Sizes }

func (c crashing) Sizeof(t types.Type) int64 {
	if t == types.Typ[types.Complex64] {
		panic("planted")
	}
	return c.Sizes.Sizeof(t)
}

func TestPanicStaysInItsFunction(t *testing.T) {
	src := enginetest.Check(t, "amd64", twoFunctions)
	src.Sizes = crashing{src.Sizes}
	p := engine.New(engine.Config{Source: src})
	var got []string
	for _, d := range enginetest.Run(t, p, analyzer.All()[0]) {
		got = append(got, fmt.Sprintf("%d %s %s", p.Fset.Position(d.Pos).Line, d.Category, d.Message))
	}
	if len(got) != 2 || got[0] != "2 incomplete Odd was not analysed: internal error: planted" || !strings.HasPrefix(got[1], "3 certain s[len(s)]") {
		t.Errorf("got %q", got)
	}
	// What the crashed function passes is not known.
	if f := enginetest.Function(t, p, "first"); f.Invariants.Checks[0].Verdict != invariant.Unknown {
		t.Errorf("its callee's check is %v", f.Invariants.Checks[0].Verdict)
	}
	if rows := enginetest.Run(t, p, report.Analyzer); !strings.Contains(rows[0].Message, `"verdict":"unknown","reason":"internal error"`) {
		t.Errorf("the report has %s", rows[0].Message)
	}
}

func TestPastTheBudgetNothingIsSafe(t *testing.T) {
	src := enginetest.Check(t, "amd64", "package p\nfunc F(s []int) { for i := range s { s[i]++ } }")
	p := engine.New(engine.Config{Source: src, Tune: func(o *invariant.Options) { o.Strategy.Budget = 3 }})
	if f := enginetest.Function(t, p, "F"); !errors.Is(f.Err, fixpoint.ErrBudget) {
		t.Fatalf("got %v", f.Err)
	}
	rows := enginetest.Run(t, p, report.Analyzer)
	if len(rows) == 0 || !strings.Contains(rows[0].Message, `"verdict":"unknown","reason":"budget"`) {
		t.Errorf("the report has %v", rows)
	}
	if found := enginetest.Run(t, p, analyzer.All()[0]); len(found) == 0 || found[0].Category != "incomplete" {
		t.Errorf("the run looks clean: %v", found)
	}
}

func testdata(tb testing.TB, name string) lower.Source {
	text, err := os.ReadFile("testdata/" + name + ".go")
	if err != nil {
		tb.Fatal(err)
	}
	src := enginetest.Check(tb, "amd64", string(text))
	src.Built = lower.BuildSSA(src)
	return src
}

func TestSummariesSurviveEncoding(t *testing.T) {
	compared := 0
	for _, name := range []string{"arithmetic", "summaries", "text"} {
		p := engine.New(engine.Config{Source: testdata(t, name)})
		table := summary.NewTable(p.Export().Summaries)
		for _, f := range p.Analyzed() {
			if got := table.Lookup(strings.TrimPrefix(ssaquery.QualifiedName(f.SSA), "p")); got != nil {
				// A position means nothing in another package, and all that it can call is exported.
				for i := range f.Summary.Requires {
					f.Summary.Requires[i].Origin, f.Summary.Requires[i].Private = token.NoPos, false
				}
				if compared++; !reflect.DeepEqual(got, f.Summary) {
					t.Errorf("%v: got %+v, want %+v", f.SSA, got, f.Summary)
				}
			}
		}
	}
	if compared < 20 {
		t.Errorf("only %d summaries were exported", compared)
	}
}

func TestInvariantsSurviveEncoding(t *testing.T) {
	p := engine.New(engine.Config{Source: testdata(t, "invariants")})
	table := summary.NewTable(p.Export().Summaries)
	for _, name := range []string{"Scanner", "Columns", "Board"} {
		layout := record.LayoutOf(p.Types.Scope().Lookup(name).Type().Underlying().(*types.Struct))
		if got, want := table.Invariants(layout), p.Respected(layout, p.Types); len(want) == 0 || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestIterationOrdersAgreeOnFiniteDomains(t *testing.T) {
	for _, name := range []string{"textbook", "arithmetic", "control", "memory"} {
		for _, f := range engine.New(engine.Config{Source: testdata(t, name)}).Analyzed() {
			for _, domain := range []string{"constant", "sign"} {
				want := fixpointOf(t, f.Lowered.Automaton, domain, "wto")
				for _, order := range []string{"kleene", "round-robin", "worklist"} {
					if got := fixpointOf(t, f.Lowered.Automaton, domain, order); got != want {
						t.Errorf("%v in %s: %s gives\n%s\nand wto\n%s", f.SSA, domain, order, got, want)
					}
				}
			}
		}
	}
}

func fixpointOf(t *testing.T, a *cfa.Automaton, domain, order string) string {
	var settings settings.Tuning
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	settings.Register(flags)
	if err := flags.Parse([]string{"-domain=" + domain, "-iteration=" + order, "-narrowing=0"}); err != nil {
		t.Fatal(err)
	}
	options := invariant.Defaults(a)
	settings.Tune(&options)
	options.Strategy.Widening = fixpoint.Nowhere
	result, err := invariant.Solve(a, options)
	if err != nil {
		t.Fatal(err)
	}
	var b strings.Builder
	for loc := range a.Locs {
		s := result.At(cfa.Loc(loc))
		fmt.Fprintln(&b, loc, s.Clauses())
	}
	return b.String()
}

func BenchmarkLower(b *testing.B) {
	functions := engine.New(engine.Config{Source: testdata(b, "memory")}).Analyzed()
	b.ReportAllocs()
	for b.Loop() {
		for _, f := range functions {
			f.Lower(lower.Options{})
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	functions := engine.New(engine.Config{Source: testdata(b, "arithmetic")}).Analyzed()
	b.ReportAllocs()
	for b.Loop() {
		for _, f := range functions {
			if _, err := invariant.Solve(f.Lowered.Automaton, f.Options(f.Lowered)); err != nil {
				b.Fatal(err)
			}
		}
	}
}

// The recursion is lowered twice, with more checks the second time, and its caller makes one of them fail.
func TestPointsAreThoseOfTheLastLowering(t *testing.T) {
	p := enginetest.Analyze(t, `package p
func spin(s string, i int) {
	_ = s[i]
	spin(s, i)
	_ = s[i+1]
}
func F() { defer spin("a", 1) }
`)
	f := enginetest.Function(t, p, "spin")
	if f.Err != nil {
		t.Fatal(f.Err)
	}
	for id, check := range f.Lowered.Checks {
		if f.Point(id).Op() != cfa.Op(check) {
			t.Errorf("check %d is not at its point", id)
		}
	}
}
