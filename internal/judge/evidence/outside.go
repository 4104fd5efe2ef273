package evidence

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/origin"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// The rules in this file are for values that nothing in the code limits.

// Chooses takes the numbers and lengths that one of them may count.
func (j *judge) Chooses(l witness.Lead, at cfa.Point, v linear.Var) bool {
	variable := &j.fn.Vars[v]
	isLength := variable.Part == cfa.Len || variable.Part == cfa.Cap
	isNumber := variable.Part == cfa.Value && !j.fn.IsMeasure(v)
	// A length that merely limits the index is not what goes wrong.
	limitsIndex := l.Limited || l.Goal.Expr.Len() > 1 || l.Has(witness.Forced, witness.Boundary, witness.Extreme, witness.Returned)
	if l.Kind == cfa.Overflow || variable.Source == cfa.Opaque || !isNumber && (!isLength || limitsIndex) || !j.leavesOpen(at.Op(), variable) {
		return false
	}
	if _, captured := j.partOf(v).object.(*ssa.FreeVar); captured && j.origins().IsEntry(j.fn.SSA) {
		return false // The function around it may have tested it.
	}
	o := j.origins().Resolve(j.chooser(v), j.fn.SSA)
	if variable.Source == cfa.Forgotten && o.Kind != origin.Decoded && o.Kind != origin.Setting && !o.IsCommandLine() {
		return false // What was tested of it before a call is lost.
	}
	return o.Kind.IsOutside() || o.Kind >= origin.Foreign && o.Parsed || o.Kind >= origin.Caller && isLength && l.Has(witness.Assigned)
}

// leavesOpen reports whether op gives a variable a value that a lead cannot follow any further.
func (j *judge) leavesOpen(op cfa.Op, v *cfa.Variable) bool {
	switch op := op.(type) {
	case *cfa.Havoc, *cfa.Read:
		return true
	case *cfa.Assign:
		changesSign := op.X.Const.Sign() == 0 && op.X.Len() == 1
		mayWrap := op.Wrap && (v.Type.Bits < 64 || changesSign)
		return v.Part == cfa.Value && (op.Op == cfa.Copy && mayWrap || op.Op != cfa.Copy && op.Op != cfa.Min && op.Op != cfa.Max)
	case *cfa.Call:
		// Which results a search has is for its outcomes to say, and the library leaves room to spare in what it reads.
		_, searches := j.fn.Needle(op)
		return !searches && (v.Part == cfa.Value || !op.Library || v.Part == cfa.Len && len(op.Outcomes) == 0)
	}
	return false
}

func (c clue) isNumber() bool {
	return c.is(witness.Chosen) && c.fn.Vars[c.cause().Var].Part == cfa.Value
}
func (c clue) isLength() bool { return c.is(witness.Chosen) && !c.isNumber() }

// usesFlag: whoever starts the program sets the value, and sees at once what comes of it. Nobody acts on that, so it is no evidence.
//
//	every := flag.Int("every", 10, "")
//	if count%*every == 0 {
func (c clue) usesFlag() bool {
	return c.is(witness.Chosen) && c.value().Kind == origin.Flag && !c.value().Parsed
}

// usesSetting: a field of a configuration is a divisor or a size.
//
//	json.Unmarshal(text, &config)
//	frame := elapsed / config.Rate
func (c clue) usesSetting() bool {
	return c.isNumber() && c.value().Kind == origin.Setting && c.kind() != cfa.Index && c.kind() != cfa.Slice
}

// trustsParsedNumber: a number that was parsed from text lacks a guard on one side or both.
//
//	i, err := strconv.Atoi(text)
//	if err == nil && i < len(names) { return names[i] }
func (c clue) trustsParsedNumber() bool {
	return c.trustsNumber() && c.value().Parsed && c.kind() != cfa.Divide
}

// trustsNumber: the input says where its parts are, or how large.
//
//	n := int(binary.BigEndian.Uint16(packet))
//	body := packet[2 : 2+n]
func (c clue) trustsNumber() bool {
	return c.isNumber() && c.value().Kind != origin.Setting && !c.mayFitOwnTable()
}

// mayFitOwnTable reports whether a small number is compared with something of the package's own, which may well be large enough.
func (c clue) mayFitOwnTable() bool {
	const smallBits = 16
	chosen := c.cause()
	after := c.inv.Before(cfa.Point{Edge: chosen.At.Edge, Index: chosen.At.Index + 1})
	return after.Range(chosen.Var).Hi().BitLen() <= smallBits && slices.ContainsFunc(chosen.Cond.Expr.Terms(), func(t linear.Term) bool {
		kind := c.resolve(c.originOf(t.Var)).Kind
		return t.Var != chosen.Var && kind != origin.Constant && kind < origin.Program
	})
}

// clampsToLast: an index is pulled back to the last element, and there may be none.
//
//	if row >= len(rates) { row = len(rates) - 1 }
//	return rates[row]
func (c clue) clampsToLast() bool {
	return c.isLength() && slices.ContainsFunc(c.lead.Causes, func(cause witness.Cause) bool {
		return cause.Kind == witness.Assigned && cause.Cond.Expr.Len() > 1 && !c.inv.Order.IsHead(int(cause.At.Edge.To))
	})
}

// trustsLength: input, a decoded list or the command line is taken to be long enough.
// A loop that counts something else counts only if it reads bytes or text.
//
//	func (h *Header) UnmarshalBinary(data []byte) error {
//		h.Kind = data[0]
func (c clue) trustsLength() bool {
	return c.isLength() && c.value().Kind != origin.Setting && c.kind() != cfa.Divide && !c.sets() && (!c.startsLoop() || c.isOnBytes())
}

// sets reports whether the check is that of an assignment to a byte, which is then part of a buffer for output.
func (c clue) sets() bool {
	element, ok := c.site().(*ssa.IndexAddr)
	return ok && isBytesOrText(element.X.Type()) && slices.ContainsFunc(ssaquery.Users(element), func(user ssa.Instruction) bool {
		_, stores := user.(*ssa.Store)
		return stores
	})
}

// isOnBytes reports whether the check is on bytes or text.
func (c clue) isOnBytes() bool {
	switch site := c.site().(type) {
	case *ssa.IndexAddr:
		return isBytesOrText(site.X.Type())
	case *ssa.Index:
		return isBytesOrText(site.X.Type())
	case *ssa.Slice:
		return isBytesOrText(site.X.Type())
	case *ssa.Call:
		return slices.ContainsFunc(site.Call.Args, func(arg ssa.Value) bool { return isBytesOrText(arg.Type()) })
	}
	return true
}

func isBytesOrText(t types.Type) bool {
	element := typeset.Elem(t)
	return typeset.Is(t.Underlying(), types.IsString) || element != nil && types.Identical(element, types.Typ[types.Byte])
}
