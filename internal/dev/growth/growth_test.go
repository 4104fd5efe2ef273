package growth

import (
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/lower"
)

// prepared returns a program with its SSA form, which is not ours to pay for.
func prepared(tb testing.TB, text string) engine.Config {
	src := enginetest.Check(tb, "amd64", text)
	src.Built = lower.BuildSSA(src)
	return engine.Config{Source: src}
}

// verify checks the planted lines, and returns the steps that the solver took.
func verify(tb testing.TB, text string, config engine.Config) (steps int) {
	lines := strings.Split(text, "\n")
	marked := func(mark string) int {
		return 1 + slices.IndexFunc(lines, func(line string) bool { return strings.HasSuffix(line, "// "+mark) })
	}
	safe, bug := marked("safe"), marked("bug")
	p := engine.New(config)
	found := false
	for _, d := range enginetest.Run(tb, p, analyzer.All()...) {
		found = found || p.Fset.Position(d.Pos).Line == bug && strings.Contains(d.Message, "out of range")
	}
	if !found {
		tb.Error("the planted bug is not found")
	}
	proved := 0
	for _, f := range p.Analyzed() {
		if f.Err != nil {
			tb.Fatalf("%s: %v", f.SSA, f.Err)
		}
		if f.Invariants == nil {
			continue
		}
		steps += f.Invariants.Steps
		for _, c := range f.Lowered.Checks {
			if p.Fset.Position(c.Pos).Line != safe || !c.Kind.IsRange() {
				continue
			}
			if proved++; f.Invariants.Checks[c.ID].Verdict != invariant.Safe {
				tb.Errorf("the planted safe check is %v", f.Invariants.Checks[c.ID].Verdict)
			}
		}
	}
	if proved == 0 {
		tb.Error("the planted safe line has no check")
	}
	return steps
}

// The test uses a tenth of the benchmark's sizes, except for the depth of loops.
func TestStepsGrowLinearly(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			n := max(s.small/10, 3)
			small, large := s.source(n), s.source(10*n)
			few, many := verify(t, small, prepared(t, small)), verify(t, large, prepared(t, large))
			if many > 15*few {
				t.Errorf("ten times the input takes %d steps, after %d", many, few)
			}
		})
	}
}

// BenchmarkGrowth reports how many times the time and memory a tenfold input takes. Run it with -benchtime=1x.
func BenchmarkGrowth(b *testing.B) {
	for _, s := range shapes {
		b.Run(s.name, func(b *testing.B) {
			smallTime, smallBytes := cost(b, s.source(s.small))
			largeTime, largeBytes := cost(b, s.source(10*s.small))
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(smallTime.Seconds()*1000, "ms-small")
			b.ReportMetric(largeTime.Seconds()*1000, "ms-large")
			b.ReportMetric(float64(largeTime)/float64(smallTime), "x-time")
			b.ReportMetric(float64(largeBytes)/float64(smallBytes), "x-memory")
		})
	}
}

// cost returns the least time of several runs, and the bytes that one allocates.
func cost(b *testing.B, text string) (least time.Duration, allocated uint64) {
	config := prepared(b, text)
	verify(b, text, config)
	for run := range 5 {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		enginetest.Run(b, engine.New(config), analyzer.All()...)
		if elapsed := time.Since(start); run == 0 || elapsed < least {
			least = elapsed
		}
		runtime.ReadMemStats(&after)
		allocated = after.TotalAlloc - before.TotalAlloc
	}
	return least, allocated
}
