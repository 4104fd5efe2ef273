package contract

import (
	"flag"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
)

// A call is one call of a real function.
type call struct {
	*Contract
	args, results []reflect.Value
	// values holds the slots that are known so far. Those of the arguments are as they were on entry.
	values map[linear.Var]num.Int
}

func newCall(c *Contract, f reflect.Type, g generator) *call {
	this := &call{Contract: c, values: map[linear.Var]num.Int{}}
	for in := range f.Ins() {
		this.args = append(this.args, g.value(in))
	}
	this.read(this.args, func(s Slot) bool { return !s.Result && !s.Passed && s.State == "" })
	for i, slot := range c.Slots {
		if slot.State != "" {
			this.values[linear.Var(i)] = num.Of(int64(stateSetters[slot.State](g)))
		}
	}
	return this
}

// stateSetters gives each number that the library keeps a new value, and returns that.
var stateSetters = map[string]func(generator) int{
	"CommandLine": func(g generator) int {
		n := g.IntN(4)
		flag.CommandLine = flag.NewFlagSet("", flag.PanicOnError)
		flag.Bool("v", false, "")
		_ = flag.CommandLine.Parse(append(oneOf(g, nil, []string{"-v"}, []string{"--"}), slices.Repeat([]string{"a"}, n)...)) // It panics on an error.
		return n
	},
}

// read takes the chosen slots from the values that they count.
func (c *call) read(from []reflect.Value, chosen func(Slot) bool) {
	for i, slot := range c.Slots {
		if !chosen(slot) {
			continue
		}
		switch v, m := from[slot.Index], c.complete(slot.Measure); {
		case slot.Shortest:
			c.values[linear.Var(i)] = num.Of(measure.ParsePattern(v.Interface().(*regexp.Regexp).String()).Shortest())
		case m.Kind == 0:
			c.values[linear.Var(i)] = partOf(v, slot.Part)
		case m.Kind != measure.Count || m.Text != "":
			c.values[linear.Var(i)] = num.Of(m.Of(asString(v)))
		}
	}
}

// complete gives a measure its text. As in the lowering, a needle that is a number counts only if it is ASCII.
func (c *call) complete(m measure.Measure) measure.Measure {
	switch m.Kind {
	case measure.Matches:
		m.Text = c.args[0].Interface().(*regexp.Regexp).String()
	case measure.Count:
		needle := c.args[c.Needle-1]
		if text := asString(needle); !needle.CanInt() && !needle.CanUint() || text[0] < utf8.RuneSelf {
			m.Text = text
		}
	}
	return m
}

func (c *call) value(v linear.Var) num.Int { return c.values[v] }

func (c *call) holds(cond linear.Cond) bool { return cond.Holds(c.value) }

// applies reports whether all the slots of a clause are known, and its premise holds.
func (c *call) applies(clause linear.Clause) bool {
	unknown := func(t linear.Term) bool { _, known := c.values[t.Var]; return !known }
	return !slices.ContainsFunc(clause.When.Expr.Terms(), unknown) && !slices.ContainsFunc(clause.Then.Expr.Terms(), unknown) && c.holds(clause.When)
}

// invoke calls f and reports whether it returns.
func (c *call) invoke(f reflect.Value) (returned bool) {
	defer func() { _ = recover() }()
	if f.Type().IsVariadic() {
		c.results = f.CallSlice(c.args)
	} else {
		c.results = f.Call(c.args)
	}
	return true
}

// watch has seen look at what is passed to each function among the arguments.
func (c *call) watch(seen func(index int, passed []reflect.Value)) {
	for i, arg := range c.args {
		if arg.Kind() == reflect.Func {
			c.args[i] = reflect.MakeFunc(arg.Type(), func(passed []reflect.Value) []reflect.Value {
				seen(i, passed)
				return arg.Call(passed)
			})
		}
	}
}

// format shows a clause with what its variables stand for.
func (c *Contract) format(clause linear.Clause) string {
	return clause.Format(func(v linear.Var) string { return fmt.Sprintf("%+v", c.Slots[v]) })
}

func asString(v reflect.Value) string { return v.Convert(reflect.TypeFor[string]()).String() }

func partOf(v reflect.Value, part cfa.Part) num.Int {
	bit := map[bool]num.Int{true: num.Of(1)}
	switch {
	case part == cfa.NonNil:
		return bit[!v.IsNil()]
	case part == cfa.Cap:
		return num.Of(int64(v.Cap()))
	case part == cfa.Len && v.Kind() == reflect.Pointer:
		return num.Of(int64(v.Interface().(*regexp.Regexp).NumSubexp()))
	case part == cfa.Len:
		return num.Of(int64(v.Len()))
	case v.CanInt():
		return num.Of(v.Int())
	case v.CanUint():
		return num.OfUint(v.Uint())
	}
	return bit[v.Bool()]
}
