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
)

// An entry is a row of the library table.
//
// A condition compares two sums, with spaces around each operator. A sum is made of
// integers, names, len(name), cap(name), set(name) and multiples such as 2*n.
// set(x) is 1 unless x is nil, and a boolean is 0 or 1.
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
	// needle names the argument that is searched for.
	needle string
	// count names the argument that says how much to allocate.
	count  string
	affix  cfa.Place
	traits trait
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

type trait uint8

const (
	writesElements trait = 1 << iota
	writesAnything
	callsBack
	locates
	exits
	panics
)

// index maps each name in the table to its contract, which is parsed when it is first needed.
var index = sync.OnceValue(func() map[string]func() *Contract {
	byName := map[string]func() *Contract{}
	for _, e := range slices.Concat(textEntries(), collectionEntries(), numberEntries(), systemEntries(), timeEntries()) {
		parsed := sync.OnceValue(e.parse)
		for name := range strings.FieldsSeq(e.names) {
			if rest, ok := strings.CutPrefix(name, "text."); ok {
				byName["strings."+rest], byName["bytes."+rest] = parsed, parsed
			} else {
				byName[name] = parsed
			}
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
	args, results []string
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
		Affix:          e.affix,
	}}
	if e.traits&writesAnything != 0 {
		p.Writes = effect.Everything()
	}
	if e.traits&exits != 0 {
		p.Halts = cfa.Exits
	} else if e.traits&panics != 0 {
		p.Halts = cfa.Panics
	}
	p.Needle, p.Count = slices.Index(p.args, e.needle)+1, slices.Index(p.args, e.count)+1
	for _, c := range p.clauses(e.requires) {
		p.Requires = append(p.Requires, Requirement{Cond: c.Then, Kind: cfa.Precondition})
	}
	p.Ensures = p.clauses(e.ensures)
	if e.given != "" {
		p.Given, p.EnsuresGiven = p.cond(e.given), p.clauses(e.ensuresGiven)
	}
	for _, o := range e.outcomes {
		parsed := cfa.Outcome{When: o.when, Gives: o.gives, Absent: o.kind == absent, Rare: o.kind == rare}
		for i, name := range p.args {
			parsed.When = strings.ReplaceAll(parsed.When, "{"+name+"}", "{"+strconv.Itoa(i)+"}")
		}
		for _, c := range p.clauses(o.conds) {
			parsed.Conds = append(parsed.Conds, c.Then)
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
	if part, name, ok := strings.Cut(strings.TrimSuffix(word, ")"), "("); ok {
		slot.Part, word = map[string]cfa.Part{"len": cfa.Len, "cap": cfa.Cap, "set": cfa.NonNil}[part], name
	}
	if slot.Index = slices.Index(p.args, word); slot.Index < 0 {
		slot.Result, slot.Index = true, slices.Index(p.results, word)
	}
	if slot.Index < 0 {
		panic(fmt.Sprintf("contract: unknown name %q", word))
	}
	if !slices.Contains(p.Slots, slot) {
		p.Slots = append(p.Slots, slot)
	}
	return linear.Of(linear.Var(slices.Index(p.Slots, slot)))
}
