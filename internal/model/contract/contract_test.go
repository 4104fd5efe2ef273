package contract

import (
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

const trials = 1500

// A call is one call of a real function.
type call struct {
	*Contract
	// before holds the slots of the arguments, as they were on entry.
	before  map[linear.Var]num.Int
	results []reflect.Value
}

func (c *call) value(v linear.Var) num.Int {
	if slot := c.Slots[v]; slot.Result {
		return partOf(c.results[slot.Index], slot.Part)
	}
	return c.before[v]
}

func partOf(v reflect.Value, part cfa.Part) num.Int {
	flag := map[bool]num.Int{true: num.Of(1)}
	switch {
	case part == cfa.NonNil:
		return flag[!v.IsNil()]
	case part == cfa.Cap:
		return num.Of(int64(v.Cap()))
	case part == cfa.Len && v.Kind() == reflect.Pointer:
		return num.Of(v.MethodByName("NumSubexp").Call(nil)[0].Int())
	case part == cfa.Len:
		return num.Of(int64(v.Len()))
	case v.CanInt():
		return num.Of(v.Int())
	case v.CanUint():
		return num.OfUint(v.Uint())
	}
	return flag[v.Bool()]
}

func invoke(f reflect.Value, args []reflect.Value) (results []reflect.Value, returned bool) {
	defer func() { _ = recover() }()
	if f.Type().IsVariadic() {
		return f.CallSlice(args), true
	}
	return f.Call(args), true
}

func TestAgainstTheLibrary(t *testing.T) {
	functions := realFunctions()
	for _, name := range slices.Sorted(maps.Keys(index())) {
		c := Library(name)
		switch f, ok := functions[name]; {
		case ok:
			t.Run(name, func(t *testing.T) { checkFunction(t, c, reflect.ValueOf(f)) })
		case len(c.Slots) > 0 && !strings.HasPrefix(name, "internal/"):
			t.Errorf("%s has a contract that nothing tests", name)
		}
	}
	for name := range functions {
		if Library(name) == nil {
			t.Errorf("%s has no contract", name)
		}
	}
}

func checkFunction(t *testing.T, c *Contract, f reflect.Value) {
	g := generator{rand.New(rand.NewPCG(1, 2))}
	seen, returns := make([]bool, len(c.Outcomes)), 0
	for range trials {
		var args []reflect.Value
		for in := range f.Type().Ins() {
			args = append(args, g.value(in))
		}
		this := call{Contract: c, before: map[linear.Var]num.Int{}}
		for i, slot := range c.Slots {
			if !slot.Result {
				this.before[linear.Var(i)] = partOf(args[slot.Index], slot.Part)
			}
		}
		snapshot := describe(args)
		var returned bool
		if this.results, returned = invoke(f, args); !returned {
			continue
		}
		returns++
		clauses := c.Ensures
		if c.Given.Holds(this.value) {
			clauses = slices.Concat(clauses, c.EnsuresGiven)
		}
		for _, r := range c.Requires {
			clauses = append(slices.Clip(clauses), linear.Clause{Then: r.Cond})
		}
		for _, clause := range clauses {
			if !clause.Holds(this.value) {
				t.Fatalf("%s returns %s, against %s over %+v", snapshot, describe(this.results), clause.Format(linear.Var.String), c.Slots)
			}
		}
		if !c.WritesElements && c.Writes == (Contract{}).Writes && describe(args) != snapshot {
			t.Fatalf("%s became %s", snapshot, describe(args))
		}
		if c.Locates && !isAt(args[0], args[1], int(this.results[0].Int())) {
			t.Fatalf("%s returns %s, where the needle is not", snapshot, describe(this.results))
		}
		for i, o := range c.Outcomes {
			seen[i] = seen[i] || !slices.ContainsFunc(o.Conds, func(c linear.Cond) bool { return !c.Holds(this.value) })
		}
	}
	if returns < trials/50 {
		t.Errorf("only %d calls returned", returns)
	}
	if i := slices.Index(seen, false); i >= 0 {
		t.Errorf("the outcome %q never occurs", c.Outcomes[i].Gives)
	}
}

// isAt reports whether text has an ASCII needle at index i. For another needle, or none found, there is nothing to check.
func isAt(text, needle reflect.Value, i int) bool {
	asString := func(v reflect.Value) string { return v.Convert(reflect.TypeFor[string]()).String() }
	wanted := asString(needle)
	return i < 0 || wanted == "" || wanted[0] >= utf8.RuneSelf || strings.HasPrefix(asString(text)[i:], wanted)
}
