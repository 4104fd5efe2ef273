package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A mapClass is the maps that one write may change: one that never leaves the function, or all the others of a kind.
type mapClass struct {
	private ssa.Value
	entries effect.Set
}

// A mapQuery is a question to a map between two writes. Asking it again gives the same answer.
type mapQuery struct {
	asks         question
	of, contents *term
	// key is what is looked up, unless that is a constant with the given text.
	key      *term
	constant string
}

type question uint8

const (
	asksLength question = iota
	asksValue
	asksPresence
)

func isMap(t types.Type) bool {
	_, ok := typeset.Core(t).(*types.Map)
	return ok
}

// contentsOfMap returns a term that stands for the entries of m, and of others like it, just before a point.
func (l *lowerer) contentsOfMap(m ssa.Value, at point) *term { return l.lookup(l.cellOfMap(m), at) }

// privateMap is [escape.PrivateMap] with a cache, since a literal may have thousands of entries.
func (l *lowerer) privateMap(m ssa.Value) ssa.Value {
	private, known := l.private[m]
	if !known {
		if l.private == nil {
			l.private = map[ssa.Value]ssa.Value{}
		}
		private = escape.PrivateMap(m)
		l.private[m] = private
	}
	return private
}

func (l *lowerer) cellOfMap(m ssa.Value) *cell {
	class := mapClass{l.privateMap(m), effect.Entries(m.Type())}
	if l.maps[class] == nil {
		if l.maps == nil {
			l.maps = map[mapClass]*cell{}
		}
		l.maps[class] = &cell{threats: class.entries, object: class.private}
	}
	return l.maps[class]
}

// ask returns the answer of type typ to a question about m, which has a key unless that is nil, at the place of instr.
func (l *lowerer) ask(asks question, m, key ssa.Value, typ types.Type, instr ssa.Instruction) *term {
	at := l.place(instr)
	answer := &term{kind: unknown, source: cfa.Element, at: at, typ: typ}
	count := func(least int64) {
		answer.record(cfa.Value, l.havocWithin(answer, cfa.Value, cfa.Opaque, interval.New(num.Of(least), l.sizes.maxElements(1))))
	}
	_, starts := instr.(*ssa.Range)
	for w := range l.writersAround(instr.Pos(), at) {
		if !starts && w.Has(instr.Pos()) && l.mayWrite(&w.writer, l.cellOfMap(m)) {
			if asks == asksLength {
				count(0)
			}
			return answer
		}
	}
	q := l.query(asks, m, key, at)
	if known := l.answers[q]; known != nil {
		return known
	}
	if answer.at = max(q.of.at, q.contents.at); q.key != nil {
		answer.at = max(answer.at, q.key.at)
	}
	made, isNew := q.of.computedBy().(*ssa.MakeMap)
	update := l.lastUpdate(q)
	switch {
	case q.of.kind == zero || isNew && l.contentsOfMap(made, q.of.at) == q.contents:
		answer = &term{kind: zero, typ: typ}
	case asks == asksLength && update != nil:
		count(1)
	case asks == asksLength:
		count(0)
	case update == nil || !isReflexive(key.Type()) || l.query(asks, m, update.Key, at) != q:
	case asks == asksValue:
		answer = l.term(update.Value)
	default:
		answer.record(cfa.Value, linear.Int(1))
	}
	l.answers[q] = answer
	return answer
}

func (l *lowerer) query(asks question, m, key ssa.Value, at point) mapQuery {
	q := mapQuery{asks: asks, of: l.term(m), contents: l.contentsOfMap(m, at)}
	if c, ok := key.(*ssa.Const); ok && c.Value != nil && l.symbols == nil {
		q.constant = c.Value.ExactString()
	} else if key != nil {
		q.key = l.term(key)
	}
	return q
}

// lastUpdate returns the assignment to an entry of the very map of q that gave it its contents, or nil.
func (l *lowerer) lastUpdate(q mapQuery) *ssa.MapUpdate {
	b := l.blockAt[q.contents.at]
	if q.contents.kind != unknown || q.contents.at <= b.head {
		return nil
	}
	if update, ok := b.Instrs[q.contents.at-b.at(0)].(*ssa.MapUpdate); ok && l.term(update.Map) == q.of {
		return update
	}
	return nil
}

// isReflexive reports whether each key of type t is equal to itself, which a NaN is not.
func isReflexive(t types.Type) bool {
	switch core := typeset.Core(t).(type) {
	case *types.Basic:
		return core.Info()&(types.IsFloat|types.IsComplex) == 0
	case *types.Pointer, *types.Chan:
		return true
	}
	return false
}

// lookedUp returns one of the two results of a lookup in a map.
func (l *lowerer) lookedUp(lookup *ssa.Lookup, asks question) *term {
	typ := types.Type(types.Typ[types.Bool])
	if asks == asksValue {
		typ = typeset.Core(lookup.X.Type()).(*types.Map).Elem()
	}
	return l.ask(asks, lookup.X, lookup.Index, typ, lookup)
}

// missingIsZero states that a key which is not there gives a zero, if the function looks at the number or the length.
func (l *lowerer) missingIsZero(lookup *ssa.Lookup) {
	if !lookup.CommaOk || !isMap(lookup.X.Type()) {
		return
	}
	var members [2]ssa.Value
	for _, user := range *lookup.Referrers() {
		if member, ok := user.(*ssa.Extract); ok {
			members[member.Index] = member
		}
	}
	if members[0] == nil || members[1] == nil || l.terms[members[0]] == nil {
		return
	}
	for _, p := range [...]cfa.Part{cfa.Value, cfa.Len} {
		if e, read := l.term(members[0]).lookup(p); read {
			l.stateFact(l.place(lookup), linear.Clause{When: isSet(l.value(members[1])).Not(), Then: linear.Eq(e, linear.Expr{})})
		}
	}
}

// countEntries ties the steps of a range over a map to its length, if the function asks for one and the loop writes none.
func (l *lowerer) countEntries(next *ssa.Next, at point) {
	iterator := next.Iter.(*ssa.Range)
	if !isMap(iterator.X.Type()) || !l.countsMaps() || l.irreducible {
		return
	}
	q := l.query(asksLength, iterator.X, nil, l.place(iterator))
	if q.contents != l.contentsOfMap(iterator.X, at) {
		return
	}
	length := l.part(l.ask(asksLength, iterator.X, nil, types.Typ[types.Int], iterator), cfa.Value)
	more, steps := isSet(l.part(l.derive(l.term(next), result, step{field: 0}, types.Typ[types.Bool]), cfa.Value)), l.stepsBefore(next)
	l.stateFact(at,
		linear.Clause{Then: linear.Le(steps, length)},
		linear.Clause{When: more, Then: linear.Lt(steps, length)},
		linear.Clause{When: more.Not(), Then: linear.Le(length, steps)})
}

// stepsBefore returns how often a range has gone round when it gets to next.
func (l *lowerer) stepsBefore(next *ssa.Next) linear.Expr {
	b := l.blockAt[l.place(next)]
	if b.BasicBlock == next.Iter.(*ssa.Range).Block() {
		return linear.Expr{}
	}
	steps := &term{kind: merge, at: b.head, typ: types.Typ[types.Int]}
	steps.operand = func(edge int) *term {
		count := &term{kind: unknown, typ: steps.typ}
		if b.Dominates(b.Preds[edge]) {
			count.record(cfa.Value, l.part(steps, cfa.Value).Plus(1))
		} else {
			count.record(cfa.Value, linear.Expr{})
		}
		return count
	}
	return l.part(steps, cfa.Value)
}

func (l *lowerer) asksLengthOfMap() bool {
	return slices.ContainsFunc(l.SSA.Blocks, func(b *ssa.BasicBlock) bool {
		return slices.ContainsFunc(b.Instrs, func(instr ssa.Instruction) bool {
			call, ok := instr.(*ssa.Call)
			return ok && ssaquery.IsBuiltin(call, "len") && isMap(call.Call.Args[0].Type())
		})
	})
}
