package contract

import (
	"go/types"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

const commonSignature = "x y -> r"

func ensuring(clauses string) *Contract {
	return entry{signature: commonSignature, ensures: clauses}.parse()
}

// spell writes clauses in the names of commonSignature, with the variables numbered in that order.
func spell(c *Contract, clauses []linear.Clause) (spelled []string) {
	for _, clause := range clauses {
		clause = clause.Map(func(v linear.Var) linear.Expr { return linear.Of(position(c.Slots[v])) })
		spelled = append(spelled, clause.Format(func(v linear.Var) string { return "xyr"[v : v+1] }))
	}
	slices.Sort(spelled)
	return spelled
}

func position(s Slot) linear.Var {
	if s.Result {
		return 2
	}
	return linear.Var(s.Index)
}

func TestCommonClauses(t *testing.T) {
	for _, test := range []struct {
		name    string
		choices []string
		want    string
	}{
		{"one choice", []string{"r >= 0; x >= 1 => r < y"}, "r >= 0; x >= 1 => r < y"},
		{"the looser constant", []string{"r >= 1; r <= 5", "r >= 0; r <= 3"}, "r >= 0; r <= 5"},
		{"equations become bounds", []string{"r == 1", "r == 4", "r == 2"}, "r >= 1; r <= 4"},
		{"slots in another order", []string{"r < x; r >= y", "y <= r; x >= r"}, "r <= x; r >= y"},
		{"other slots", []string{"r <= x", "r <= y"}, ""},
		{"a choice that promises nothing", []string{"r >= 0", "", "r >= 0"}, ""},
		{"one premise", []string{"r >= 0", "x >= 1 => r >= 1"}, "x >= 1 => r >= 0"},
		{"the same premise", []string{"x >= 1 => r >= 2", "x >= 1 => r >= 1"}, "x >= 1 => r >= 1"},
		{"different premises", []string{"x >= 1 => r >= 0", "y >= 1 => r >= 0"}, ""},
		{"excluded values", []string{"r != 0; r != 1", "r != 1; r != 2"}, "r != 1"},
		{"no clause twice", []string{"r >= 1; r >= 2", "r >= 0"}, "r >= 0"},
	} {
		t.Run(test.name, func(t *testing.T) {
			var choices []*Contract
			for _, clauses := range test.choices {
				c := ensuring(clauses)
				c.Leaves = c.Ensures
				choices = append(choices, c)
			}
			common, wanted := Common(choices), ensuring(test.want)
			want := spell(wanted, wanted.Ensures)
			if ensures, leaves := spell(common, common.Ensures), spell(common, common.Leaves); !slices.Equal(ensures, want) || !slices.Equal(leaves, want) {
				t.Errorf("ensures %q and leaves %q, want %q", ensures, leaves, want)
			}
		})
	}
}

func TestCommonOfChoicesThatDoNotReturn(t *testing.T) {
	exit, positive := Library("os.Exit"), ensuring("r >= 1")
	for _, choices := range [][]*Contract{{exit, positive}, {positive, exit}} {
		c := Common(choices)
		if got := spell(c, c.Ensures); c.NoReturn || c.Halts&cfa.Exits == 0 || !slices.Equal(got, []string{"r >= 1"}) {
			t.Errorf("NoReturn is %t, Halts %d and Ensures %q", c.NoReturn, c.Halts, got)
		}
	}
	for _, choices := range [][]*Contract{nil, {exit, Library("log.Panic")}} {
		if !Common(choices).NoReturn {
			t.Errorf("%d choices that do not return have one that does", len(choices))
		}
	}
}

func TestCommonEffects(t *testing.T) {
	store := func(name string) effect.Set { return effect.Store(effect.Global(name), types.Typ[types.Int]) }
	got := Common([]*Contract{
		{Writes: store("a"), WritesElements: true, Halts: cfa.Waits},
		{Writes: store("b"), CallsBack: true, NoReturn: true, Halts: cfa.Panics},
		{Recovers: true},
		{},
	})
	want := &Contract{Writes: store("a").Union(store("b")), WritesElements: true, CallsBack: true, Recovers: true, Halts: cfa.Waits | cfa.Panics | cfa.Unseen}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCommonKeepsNothingOfOneChoiceAlone(t *testing.T) {
	c := Common([]*Contract{Library("math/rand.Intn"), Library("fmt.Sprint"), Library("sort.Search")})
	if c.Requires != nil || c.Outcomes != nil || c.Passes != nil || c.Callback != 0 || c.Formats || c.Library || !writesEverything(c) {
		t.Errorf("got %+v", c)
	}
}

// Whatever values one of the choices allows, the common contract must allow too.
func TestCommonFollowsFromEachChoice(t *testing.T) {
	g, tested := generator{rand.New(rand.NewPCG(3, 4))}, 0
	allows := func(c *Contract, values [3]int64) bool {
		value := func(v linear.Var) num.Int { return num.Of(values[position(c.Slots[v])]) }
		return !slices.ContainsFunc(c.Ensures, func(clause linear.Clause) bool { return !clause.Holds(value) })
	}
	for range 2000 {
		choices := make([]*Contract, 1+g.IntN(3))
		for i := range choices {
			clauses := ""
			for range 1 + g.IntN(3) {
				clauses += oneOf(g, "", "", "x >= 1 => ", "y == 0 => ") + oneOf(g, "r", "r", "x - r", "r - y") + oneOf(g, " <= ", " >= ", " == ", " != ") + oneOf(g, "-1;", "0;", "2;")
			}
			choices[i] = ensuring(clauses)
		}
		common := Common(choices)
		for range 30 {
			values := [3]int64{g.Int64N(7) - 3, g.Int64N(7) - 3, g.Int64N(7) - 3}
			for _, c := range choices {
				if !allows(c, values) {
					continue
				}
				if !allows(common, values) {
					t.Fatalf("%q allows %d, and the common %q does not", spell(c, c.Ensures), values, spell(common, common.Ensures))
				}
				if len(choices) > 1 && common.Ensures != nil {
					tested++
				}
			}
		}
	}
	if tested < 1000 {
		t.Errorf("only %d values met a clause that several choices share", tested)
	}
}

func TestRefinedAddsWhatFollowsFromFields(t *testing.T) {
	documented := Library("bytes.Buffer.Len")
	result, field, after := Slot{Result: true}, Slot{Path: "\xff\x00", Part: cfa.Len}, Slot{Path: "\xff\x01", After: true}
	computed := &Contract{Slots: []Slot{field, result, after}, Ensures: []linear.Clause{
		{Then: linear.Le(linear.Of(1), linear.Of(0))}, {Then: linear.Le(linear.Of(1), linear.Int(9))}, {Then: linear.Le(linear.Of(1), linear.Of(2))},
	}}
	refined := Refined(documented, computed)
	want := append(slices.Clone(documented.Ensures), linear.Clause{Then: linear.Le(linear.Of(0), linear.Of(1))})
	if !slices.Equal(refined.Slots, []Slot{result, field}) || !slices.Equal(refined.Ensures, want) || len(documented.Slots) != 1 {
		t.Errorf("got %+v from %+v", refined, documented)
	}
}
