package lower

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/record"
)

// An Observer adds Observe operations just before one instruction.
type Observer struct {
	l  *lowerer
	at point
}

// Mark adds an operation that only marks the place.
func (o Observer) Mark() *cfa.Observe {
	op := new(cfa.Observe)
	o.l.emit(o.at, op)
	return op
}

// Value keeps alive an integer, or the length of a string or slice, whose
// definition dominates the place. For a value of another type it returns nil.
func (o Observer) Value(v ssa.Value) *cfa.Observe {
	op := &cfa.Observe{Part: cfa.Len}
	switch o.l.sizes.shape(v.Type()).form {
	case integer:
		op.Part = cfa.Value
	case text, slice:
	default:
		return nil
	}
	op.Expr = o.l.partOf(v, op.Part)
	o.l.emit(o.at, op)
	return op
}

// Assumed returns the invariants that are taken to hold of v, a field or a package variable that has just been read.
func (o Observer) Assumed(v ssa.Value) []*record.Invariant {
	load, ok := v.(*ssa.UnOp)
	if !ok || load.Op != token.MUL || o.l.isUnshared(load.X, load) {
		return nil
	}
	a, _ := o.l.accessAt(load.X)
	return o.l.intact(a.invariants)
}
