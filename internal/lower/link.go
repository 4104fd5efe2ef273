package lower

import (
	"cmp"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A Linked is a function with the contents of its strings and slices, and with what it takes to inline some of its calls.
type Linked struct {
	*Function
	Inputs []Input
	Links  map[*cfa.Call]*Link

	// outputs holds the variable that has each wanted value at Exit, or an invalid expression.
	outputs []linear.Expr
}

// An Input is a variable that the edge from Entry sets to what the caller passes.
type Input struct {
	Var linear.Var
	// Slot says what it is a part of, unless its Part is Table.
	contract.Slot

	elements effect.Set // that a table holds
}

// A Link ties a call to its own lowering of the callee.
type Link struct {
	Callee *Linked
	// In sets inputs of the callee from the caller's variables.
	In []cfa.Pair
	// Out sets results of the call, and memory that it wrote, from the callee's variables.
	Out []cfa.Pair
}

// An output is a value that a caller wants from a callee as it returns.
type output struct {
	contract.Slot
	typ types.Type
	dst linear.Var // of the caller
}

// LowerLinked translates fn with contents and the given options. For each call of a function of p, it asks inline whether it may link it,
// giving the calls that lead there from fn. Inline must refuse a callee that can recover.
func (p *Package) LowerLinked(fn *ssa.Function, options Options, inline func(stack []*ssa.Call) bool) *Linked {
	options.Contents = true
	return p.lowerLinked(fn, options, nil, nil, inline)
}

func (p *Package) lowerLinked(fn *ssa.Function, options Options, stack []*ssa.Call, wanted []output, inline func([]*ssa.Call) bool) *Linked {
	linked := &Linked{Links: map[*cfa.Call]*Link{}}
	own := options
	own.extend = func(l *lowerer) {
		for _, o := range wanted {
			linked.outputs = append(linked.outputs, l.declareOutput(o))
		}
		calls := slices.SortedFunc(maps.Values(l.Calls), func(a, b *ssa.Call) int { return cmp.Compare(l.place(a), l.place(b)) })
		// Where SSA has two calls in the wrong order, what each leaves in memory must stay forgotten.
		if slices.ContainsFunc(calls, func(call *ssa.Call) bool { return p.Order.Premature(call.Pos()) }) {
			calls = nil
		}
		calls = slices.DeleteFunc(calls, func(call *ssa.Call) bool {
			callee := ssaquery.Callee(call.Common())
			return callee == nil || callee.Blocks == nil || !inline(append(slices.Clip(stack), call))
		})
		l.completePhis()
		l.spellOutTextOperations()
		// A call's arguments may ask for more of what an earlier call left.
		for _, call := range slices.Backward(calls) {
			l.completePhis()
			outputs := l.outputsOf(call)
			callee := p.lowerLinked(ssaquery.Callee(call.Common()), options, append(slices.Clip(stack), call), outputs, inline)
			linked.Links[l.calls[call]] = l.link(call, callee, outputs)
		}
		l.completePhis()
		l.spellOutTextValues()
		l.completePhis()
		l.keepInputsReadable()
		linked.Inputs = l.inputs()
	}
	linked.Function = p.Lower(fn, own)
	return linked
}

func (l *lowerer) inputs() (inputs []Input) {
	tables := map[*term]effect.Set{}
	for elements, c := range l.elements {
		tables[l.initial(c)] = elements
	}
	for i, t := range l.origins {
		in := Input{Var: linear.Var(i)}
		var ok bool
		if in.elements, ok = tables[t]; !ok {
			in.Slot, ok = l.slotOf(t)
		}
		if in.Part = l.Vars[i].Part; ok && !in.Captured {
			inputs = append(inputs, in)
		}
	}
	return inputs
}

func (l *lowerer) link(call *ssa.Call, callee *Linked, outputs []output) *Link {
	link, at := &Link{Callee: callee}, l.place(call)
	for _, in := range callee.Inputs {
		var src linear.Expr
		if in.Part == cfa.Table {
			src = l.tableOfClass(in.elements, at)
		} else {
			src = l.input(l.term(call.Call.Args[in.Index]), in.Slot, at)
		}
		if src.Valid() {
			link.In = append(link.In, cfa.Pair{Dst: in.Var, Src: src})
		}
	}
	for i, src := range callee.outputs {
		if src.Valid() {
			link.Out = append(link.Out, cfa.Pair{Dst: outputs[i].dst, Src: src})
		}
	}
	return link
}

// outputsOf lists the variables for the results of a call, and for memory just after it that its arguments or results lead to.
func (l *lowerer) outputsOf(call *ssa.Call) (outputs []output) {
	for i, t := range l.origins {
		// A variable with no source of its own, or a helper of another term, is not the value of t.
		own, _ := t.lookup(l.Vars[i].Part)
		if t.at != l.place(call) || own != linear.Of(linear.Var(i)) || l.Vars[i].Part == cfa.Table {
			continue
		}
		if slot, ok := l.slotAfter(call, t); ok {
			slot.Part = l.Vars[i].Part
			outputs = append(outputs, output{slot, t.typ, linear.Var(i)})
		}
	}
	return outputs
}

// slotAfter returns how the callee finds t as it returns.
func (l *lowerer) slotAfter(call *ssa.Call, t *term) (slot contract.Slot, ok bool) {
	whole := l.term(call)
	switch {
	case t == whole:
		return contract.Slot{Result: true}, true
	case t.kind == result:
		return contract.Slot{Result: true, Index: t.field}, t.base == whole
	case t.kind != unknown || t.base == nil || t.index != nil || t.field >= contract.Deref:
		return slot, false
	case !t.isLoad():
		slot, ok = l.slotAfter(call, t.base)
		slot.Path += string([]byte{byte(t.field)})
		return slot, ok && l.shapeOf(t.base).form == aggregate
	}
	var fields []byte
	for from := t.base; ; from = from.base {
		path := string(append([]byte{contract.Deref}, fields...))
		if i := slices.IndexFunc(call.Call.Args, func(arg ssa.Value) bool { return l.term(arg) == from }); i >= 0 {
			return contract.Slot{Index: i, Path: path}, true
		}
		if from.kind != address {
			slot, ok = l.slotAfter(call, from)
			slot.Path += path
			return slot, ok && from.at == t.at
		}
		if from.index != nil || from.field >= contract.Deref {
			return slot, false
		}
		fields = slices.Insert(fields, 0, byte(from.field))
	}
}

// declareOutput returns a variable that every return sets to the wanted value, or an invalid expression.
func (l *lowerer) declareOutput(o output) linear.Expr {
	sources := map[*block]linear.Expr{}
	for _, b := range l.returns() {
		if sources[b] = l.aspect(l.leftAt(b, o.Slot), o.Slot, l.place(b.returned())); !sources[b].Valid() {
			return linear.Invalid()
		}
		// The caller's table does not show stores into what this function allocated, so it must not learn where they went.
		if t := (&term{typ: o.typ}); o.Part == cfa.Address && l.shapeOf(t).form != text && l.writesElements(t) {
			return linear.Invalid()
		}
	}
	v := l.newVar(&term{kind: computed, typ: o.typ}, o.Part, cfa.Computed)
	for b, src := range sources {
		b.results = append(b.results, cfa.Pair{Dst: v, Src: src})
	}
	return linear.Of(v)
}

// writesElements reports whether any instruction may write an element of slices like sequence.
func (l *lowerer) writesElements(sequence *term) bool {
	threats := elementThreats(sequence)
	return slices.ContainsFunc(l.blocks, func(b block) bool {
		return slices.ContainsFunc(b.writers, func(w writer) bool { return w.writes.Overlaps(&threats) })
	})
}
