package evidence

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/referent"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A part is an object, or something that was read or sliced from it.
type part struct {
	// object is nil for a constant.
	object ssa.Value
	// depth counts the elements on the way.
	depth int
}

func partOf(v ssa.Value) (p part) {
	for ; v != nil; v = owner(v) {
		switch p.object = v; v.(type) {
		case *ssa.Index, *ssa.IndexAddr:
			p.depth++
		case *ssa.Const:
			return part{}
		}
	}
	return p
}

func (j *judge) partOf(v linear.Var) part {
	if text := j.matched(v); text != nil {
		return partOf(text)
	}
	r, depth := j.fn.Referent(v), 0
	for ; r.From != nil; r = r.From {
		if r.Step == referent.Element {
			depth++
		}
	}
	p := partOf(r.Value)
	return part{p.object, p.depth + depth}
}

func (p part) whole() part { return part{object: p.object} }

// reveal reports whether one who is shown some parts can learn about one of some others. An element tells nothing of its list.
func reveal(shown, others []part) bool {
	return slices.ContainsFunc(shown, func(p part) bool {
		return p.object != nil && slices.ContainsFunc(others, func(q part) bool { return p.object == q.object && p.depth <= q.depth })
	})
}

// shown lists what a callee was given.
func (j *judge) shown(op *cfa.Call) (parts []part) {
	for _, v := range j.given(op) {
		if test, ok := v.(*ssa.BinOp); ok {
			parts = append(parts, partOf(test.X), partOf(test.Y))
		} else {
			parts = append(parts, partOf(v))
		}
	}
	return slices.DeleteFunc(parts, func(p part) bool { return p.object == nil })
}

// matched returns the text of the Match that sets v, or nil.
func (j *judge) matched(v linear.Var) ssa.Value {
	if j.matches == nil {
		j.matches = map[linear.Var]ssa.Value{}
		for _, e := range j.fn.Edges {
			for _, op := range e.Ops {
				if match, ok := op.(*cfa.Match); ok {
					j.matches[match.Dst] = j.fn.Inspected(op)[0]
				}
			}
		}
	}
	return j.matches[v]
}

func (j *judge) given(op *cfa.Call) []ssa.Value {
	instr := j.fn.Calls[op]
	if instr == nil {
		return j.fn.Inspected(op)
	}
	args := slices.Clone(instr.Call.Args)
	if op.Library {
		// What a library function finds in a reader says nothing about what it finds next.
		args = slices.DeleteFunc(args, func(arg ssa.Value) bool { return !j.fn.IsSequence(arg) })
	}
	switch callee := instr.Call.Value.(type) {
	case *ssa.Function:
		return args
	case *ssa.MakeClosure:
		return append(args, callee.Bindings...)
	default:
		return append(args, callee)
	}
}

// owner returns the value that v was taken from, or nil.
func owner(v ssa.Value) ssa.Value {
	switch v := v.(type) {
	case *ssa.UnOp:
		if v.Op == token.MUL {
			return v.X
		}
	case *ssa.FieldAddr, *ssa.Field, *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.Lookup,
		*ssa.Convert, *ssa.ChangeType, *ssa.MakeInterface, *ssa.TypeAssert, *ssa.Extract, *ssa.Next, *ssa.Range:
		var operands [4]*ssa.Value
		return *v.(ssa.Instruction).Operands(operands[:0])[0]
	case *ssa.Call:
		if builtin, ok := v.Call.Value.(*ssa.Builtin); ok && (builtin.Name() == "len" || builtin.Name() == "cap") {
			return v.Call.Args[0]
		}
		// A text that is trimmed, or has its case changed, is much the same text.
		source, listed := contract.SourceOf(ssaquery.StaticName(v.Common()))
		if listed && source == (contract.Source{Role: contract.Passes}) && types.Identical(v.Type(), v.Call.Args[0].Type()) {
			return v.Call.Args[0]
		}
	case *ssa.Alloc:
		// A parameter that lives in memory is still that parameter.
		for _, ref := range (*v.Referrers())[:min(2, len(*v.Referrers()))] {
			if store, ok := ref.(*ssa.Store); ok && store.Addr == v {
				if param, ok := store.Val.(*ssa.Parameter); ok {
					return param
				}
			}
		}
	}
	return nil
}

func rootOf(v ssa.Value) ssa.Value {
	for next := v; next != nil; next = owner(v) {
		v = next
	}
	return v
}

// looksAtSameText reports whether a library call may tell what stands in the text that another searches.
// One that reads a number does not, nor one that looks at another element of the same list, nor one that only finds where the text starts.
func (j *judge) looksAtSameText(op, search *cfa.Call) bool {
	if instr := j.fn.Calls[op]; instr != nil && (j.origins().Converts(instr.Common()) || slices.ContainsFunc(j.given(search), func(v ssa.Value) bool { return follows(v, instr) })) {
		return false
	}
	return slices.ContainsFunc(j.given(op), func(a ssa.Value) bool {
		return slices.ContainsFunc(j.given(search), func(b ssa.Value) bool {
			return reveal([]part{partOf(a).whole()}, []part{partOf(b)}) && !areSiblings(a, b)
		})
	})
}

// follows reports whether v is taken from what comes after a place in a text.
func follows(v, place ssa.Value) bool {
	rest := cutOf(v)
	if rest == nil || place == nil {
		return false
	}
	past, ok := rest.Low.(*ssa.BinOp)
	return ok && past.Op == token.ADD && past.X == place
}

// cutOf returns the last slice expression by which v was taken, or nil.
func cutOf(v ssa.Value) *ssa.Slice {
	for ; v != nil; v = owner(v) {
		if cut, ok := v.(*ssa.Slice); ok {
			return cut
		}
	}
	return nil
}

// areSiblings reports whether a and b are taken from different constant places of a list, or a is from before a place in a text and b from after it.
func areSiblings(a, b ssa.Value) bool {
	if cut := cutOf(a); cut != nil && follows(b, cut.High) {
		return true
	}
	place := func(v ssa.Value) *ssa.Const {
		for ; v != nil; v = owner(v) {
			if element, ok := v.(*ssa.IndexAddr); ok {
				index, _ := element.Index.(*ssa.Const)
				return index
			}
		}
		return nil
	}
	i, k := place(a), place(b)
	return i != nil && k != nil && i.Int64() != k.Int64()
}

// searches reports whether a call is given a text or a list that comes from the same object as v.
func (j *judge) searches(call *cfa.Call, v linear.Var) bool {
	return slices.ContainsFunc(j.given(call), func(arg ssa.Value) bool {
		return !j.fn.IsInteger(arg) && reveal([]part{j.partOf(v).whole()}, []part{partOf(arg)})
	})
}
