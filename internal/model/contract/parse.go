package contract

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
)

// An entry is a row of the library table.
//
// A condition compares two sums, with spaces around each operator. A sum is made of
// integers, names, len(name), cap(name), set(name) and multiples such as 2*n.
// set(x) is 1 unless x is nil, and a boolean is 0 or 1. Of a text, count(s) counts a constant needle, filled(s) is 1
// unless it is blank, and matches(s) is 1 if argument 0 matches it. shortest(re) is the least length of a match,
// and state(name) a number that the library keeps.
type entry struct {
	// names lists the functions, each as package.Name or package.Type.Name.
	// The package "text" stands for both strings and bytes.
	names string
	// signature names the arguments and the results: "s sep -> i".
	signature string
	// requires and ensures are lists of conditions, divided by semicolons. One that is ensured may be "premise => conclusion".
	requires, ensures string
	// ensuresGiven is ensured too at the calls whose constant arguments satisfy given.
	given, ensuresGiven string
	outcomes            []outcome
	// each is ensured of item, which is any element of the result, and of cell, which is any element of an item.
	each string
	// needle names the argument that is searched for.
	needle string
	// mark is a text that it searches for though no argument gives it.
	mark string
	// count names the argument that says how much to allocate.
	count string
	// callback names an argument that is called, and then its parameters. At each such call, passes holds.
	callback, passes string
	affix            cfa.Place
	traits           trait
}

// An outcome is an edge result: conds hold when the arguments are as described, in which {name} is one of them.
type outcome struct {
	conds, when, gives string
	kind               outcomeKind
}

type outcomeKind uint8

const (
	other outcomeKind = iota
	absent
	rare
)

type trait uint16

const (
	writesElements trait = 1 << iota
	writesAnything
	callsBack
	locates
	exits
	panics
	formats
	passesMatch
	spans
	// dispatches marks the method of an interface, which runs code that nobody has seen.
	dispatches
)

func table() []entry {
	return slices.Concat(
		bitsEntries(), bufferEntries(), callbackEntries(), collectionEntries(), cryptoEntries(), encodingEntries(), networkEntries(), numberEntries(),
		printEntries(), randomEntries(), reflectEntries(), regexpEntries(), streamEntries(), systemEntries(), textEntries(), timeEntries(), toolEntries(),
	)
}

func (e entry) functions() (names []string) {
	for name := range strings.FieldsSeq(e.names) {
		if rest, ok := strings.CutPrefix(name, "text."); ok {
			names = append(names, "strings."+rest, "bytes."+rest)
		} else {
			names = append(names, name)
		}
	}
	return names
}

// index maps each name in the table to its contract, which is parsed when it is first needed.
var index = sync.OnceValue(func() map[string]func() *Contract {
	byName := map[string]func() *Contract{}
	for _, e := range table() {
		parsed := sync.OnceValue(e.parse)
		for _, name := range e.functions() {
			byName[name] = parsed
		}
	}
	return byName
})

// Library returns the contract of a standard library function, named
// path.Name or path.Type.Name, or nil. The result must not be changed.
func Library(name string) *Contract {
	if parsed := index()[name]; parsed != nil {
		return parsed()
	}
	return nil
}

type parser struct {
	*Contract
	args, results, passed []string
}

// parse panics on a malformed entry, which the tests of the table rule out.
func (e entry) parse() *Contract {
	args, results, _ := strings.Cut(e.signature, "->")
	p := parser{args: strings.Fields(args), results: strings.Fields(results), Contract: &Contract{
		Library:        true,
		WritesElements: e.traits&writesElements != 0,
		CallsBack:      e.traits&callsBack != 0,
		NoReturn:       e.traits&(exits|panics) != 0,
		Locates:        e.traits&locates != 0,
		Mark:           e.mark,
		Formats:        e.traits&formats != 0,
		PassesMatch:    e.traits&passesMatch != 0,
		Recovers:       e.traits&dispatches != 0,
		Spans:          e.traits&spans != 0,
		Affix:          e.affix,
	}}
	if e.traits&(writesAnything|formats|dispatches) != 0 {
		p.Writes = effect.Everything()
	}
	switch {
	case e.traits&exits != 0:
		p.Halts = cfa.Exits
	case e.traits&panics != 0:
		p.Halts = cfa.Panics
	case e.traits&dispatches != 0:
		p.Halts = cfa.Unseen
	}
	p.Needle, p.Count = slices.Index(p.args, e.needle)+1, slices.Index(p.args, e.count)+1
	for _, c := range p.conds(e.requires) {
		p.Requires = append(p.Requires, Requirement{Cond: c, Kind: cfa.Precondition})
	}
	if names := strings.Fields(e.callback); len(names) > 0 {
		p.Callback, p.passed = slices.Index(p.args, names[0])+1, names[1:]
		p.Passes = p.clauses(e.passes)
	}
	p.Ensures, p.Each = p.clauses(e.ensures), p.clauses(e.each)
	if e.given != "" {
		p.Given, p.EnsuresGiven = p.cond(e.given), p.clauses(e.ensuresGiven)
	}
	for _, o := range e.outcomes {
		parsed := cfa.Outcome{Conds: p.conds(o.conds), When: o.when, Gives: o.gives, Absent: o.kind == absent, Rare: o.kind == rare}
		for i, name := range p.args {
			parsed.When = strings.ReplaceAll(parsed.When, "{"+name+"}", "{"+strconv.Itoa(i)+"}")
		}
		p.Outcomes = append(p.Outcomes, parsed)
	}
	return p.Contract
}

func (p *parser) clauses(text string) (clauses []linear.Clause) {
	for item := range strings.SplitSeq(text, ";") {
		if when, then, ok := strings.Cut(item, "=>"); ok {
			clauses = append(clauses, linear.Clause{When: p.cond(when), Then: p.cond(then)})
		} else if item != "" {
			clauses = append(clauses, linear.Clause{Then: p.cond(item)})
		}
	}
	return clauses
}

// conds parses a list in which no item has a premise.
func (p *parser) conds(text string) (conds []linear.Cond) {
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' }) {
		conds = append(conds, p.cond(item))
	}
	return conds
}

func (p *parser) cond(text string) linear.Cond {
	var sides [2]linear.Expr
	side, sign, relation := 0, int64(1), ""
	for word := range strings.FieldsSeq(text) {
		switch word {
		case "+":
		case "-":
			sign = -1
		case "<", "<=", "==", "!=", ">=", ">":
			side, relation = 1, word
		default:
			sides[side], sign = sides[side].AddScaled(sign, p.term(word)), 1
		}
	}
	switch left, right := sides[0], sides[1]; relation {
	case "<":
		return linear.Lt(left, right)
	case "<=":
		return linear.Le(left, right)
	case "==":
		return linear.Eq(left, right)
	case "!=":
		return linear.Ne(left, right)
	case ">=":
		return linear.Le(right, left)
	case ">":
		return linear.Lt(right, left)
	}
	panic(fmt.Sprintf("contract: no comparison in %q", text))
}

func (p *parser) term(word string) linear.Expr {
	if n, err := strconv.ParseInt(word, 0, 64); err == nil {
		return linear.Int(n)
	}
	if factor, rest, ok := strings.Cut(word, "*"); ok {
		k, _ := p.term(factor).Const.Int64()
		return p.term(rest).Scale(k)
	}
	var slot Slot
	if aspect, name, ok := strings.Cut(strings.TrimSuffix(word, ")"), "("); ok {
		if aspect == "state" {
			return p.variable(Slot{State: name})
		}
		slot, word = aspects[aspect], name
	}
	switch {
	case slices.Contains(p.args, word):
		slot.Index = slices.Index(p.args, word)
	case slices.Contains(p.results, word):
		slot.Result, slot.Index = true, slices.Index(p.results, word)
	case word == "item":
		slot.Result, slot.Depth = true, 1
	case word == "cell":
		slot.Result, slot.Depth = true, 2
	case slices.Contains(p.passed, word):
		slot.Passed, slot.Index = true, slices.Index(p.passed, word)
	default:
		panic(fmt.Sprintf("contract: unknown name %q", word))
	}
	return p.variable(slot)
}

var aspects = map[string]Slot{
	"len": {Part: cfa.Len}, "cap": {Part: cfa.Cap}, "set": {Part: cfa.NonNil}, "shortest": {Shortest: true},
	"count":   {Measure: measure.Measure{Kind: measure.Count}},
	"filled":  {Measure: measure.Measure{Kind: measure.Filled}},
	"matches": {Measure: measure.Measure{Kind: measure.Matches}},
}
