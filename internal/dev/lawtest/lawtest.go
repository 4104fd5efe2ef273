// Package lawtest checks the laws that every abstract domain must obey.
package lawtest

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Seed makes the property tests of a package repeatable, unless -rapid.seed or -rapid.checks is given.
// Call it from TestMain.
func Seed(checks string) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": checks, "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	flag.Parse()
}

// A Domain describes a lattice of elements T, which stand for sets of points P.
type Domain[T, P any] struct {
	Elements *rapid.Generator[T]
	Points   []P
	Contains func(T, P) bool

	Top  T
	Leq  func(a, b T) bool
	Join func(a, b T) T
	// Meet is nil if the domain has none.
	Meet func(a, b T) T
	// Widen is told how many widenings came before.
	Widen  func(a, b T, round int) T
	Narrow func(a, b T) T
	// Height is the most times that a sequence of widenings may grow.
	Height int
}

// Check tests the lattice, widening and narrowing laws.
func Check[T, P any](t *testing.T, d Domain[T, P]) {
	law := func(name string, holds func(t *rapid.T, a, b T)) {
		t.Run(name, rapid.MakeCheck(func(t *rapid.T) { holds(t, d.Elements.Draw(t, "a"), d.Elements.Draw(t, "b")) }))
	}
	below := func(t *rapid.T, what string, a, b T) {
		if !d.Leq(a, b) {
			t.Fatalf("%s: %v is not below %v", what, a, b)
		}
	}
	covers := func(t *rapid.T, what string, result T, wanted func(P) bool) {
		for _, p := range d.Points {
			if wanted(p) && !d.Contains(result, p) {
				t.Fatalf("%s: %v loses %v", what, result, p)
			}
		}
	}
	law("order", func(t *rapid.T, a, b T) {
		below(t, "reflexive", a, a)
		below(t, "top", a, d.Top)
		if d.Leq(a, b) {
			covers(t, "order", b, func(p P) bool { return d.Contains(a, p) })
		}
	})
	law("join", func(t *rapid.T, a, b T) {
		joined := d.Join(a, b)
		below(t, "left", a, joined)
		below(t, "right", b, joined)
		below(t, "idempotent", d.Join(a, a), a)
		covers(t, "join", joined, func(p P) bool { return d.Contains(a, p) || d.Contains(b, p) })
		covers(t, "commutative", d.Join(b, a), func(p P) bool { return d.Contains(a, p) || d.Contains(b, p) })
	})
	if d.Meet != nil {
		law("meet", func(t *rapid.T, a, b T) {
			below(t, "left", d.Meet(a, b), a)
			below(t, "absorbs", a, d.Meet(a, d.Join(a, b)))
			covers(t, "meet", d.Meet(a, b), func(p P) bool { return d.Contains(a, p) && d.Contains(b, p) })
		})
	}
	law("widen", func(t *rapid.T, a, b T) {
		covers(t, "widen", d.Widen(a, b, 0), func(p P) bool { return d.Contains(a, p) || d.Contains(b, p) })
	})
	law("widening ends", func(t *rapid.T, a, _ T) {
		round := 0
		for _, next := range rapid.SliceOfN(d.Elements, 2*d.Height, 2*d.Height).Draw(t, "chain") {
			// Each element counts only until it is covered, as a loop's next state does.
			for ; !d.Leq(next, a); round++ {
				if a = d.Widen(a, next, round); round == d.Height {
					t.Fatalf("still growing after %d widenings, at %v", round, a)
				}
			}
		}
	})
	law("narrow", func(t *rapid.T, a, b T) {
		wide := d.Widen(a, b, 0)
		narrowed := d.Narrow(wide, b)
		covers(t, "keeps the meet", narrowed, func(p P) bool { return d.Contains(b, p) })
		covers(t, "does not grow", wide, func(p P) bool { return d.Contains(narrowed, p) })
	})
}
