package explain

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// A binding gives the user's name to an SSA value.
type binding struct {
	name  string
	value ssa.Value
}

// A probe asks what is known of some values just before an instruction.
type probe struct {
	at       ssa.Instruction
	bindings []binding

	// look fills in the rest.
	facts
	mark *cfa.Observe
}

// look solves f again with the probes' values kept alive: the analyzers forget a variable after its last use.
func (s source) look(f *engine.Function, probes ...*probe) error {
	lowered := f.Lower(lower.Options{Observe: func(instr ssa.Instruction, observer lower.Observer) {
		for _, p := range probes {
			if p.at == instr {
				p.observe(observer, s.Sizes)
			}
		}
	}})
	inv, err := invariant.Solve(lowered.Automaton, f.Options(lowered))
	if err != nil {
		return err
	}
	for _, e := range lowered.Edges {
		inv.Walk(e, func(at cfa.Point, before state.State) {
			for _, p := range probes {
				if at.Op() == cfa.Op(p.mark) {
					p.automaton, p.state = lowered.Automaton, before
				}
			}
		})
	}
	return nil
}

func (p *probe) observe(observer lower.Observer, sizes types.Sizes) {
	p.mark = observer.Mark()
	for _, b := range p.bindings {
		op := observer.Value(b.value)
		if op == nil {
			continue
		}
		if t := b.value.Type(); op.Part == cfa.Len {
			p.add(quantity{"len(" + b.name + ")", op.Expr, "length", interval.AtLeast(num.Int{})})
		} else {
			p.add(quantity{operand(b.name), op.Expr, types.TypeString(t, (*types.Package).Name), limitsOf(t, sizes)})
		}
	}
}

// tracksFirst reports whether the first binding is an integer, a string or a slice.
func (p *probe) tracksFirst() bool {
	name := p.bindings[0].name
	return len(p.quantities) > 0 && (p.quantities[0].name == operand(name) || p.quantities[0].name == "len("+name+")")
}

func limitsOf(t types.Type, sizes types.Sizes) interval.Interval {
	basic, ok := types.Default(t).Underlying().(*types.Basic)
	if !ok {
		return interval.Top()
	}
	return interval.OfType(num.Type{Bits: uint8(8 * sizes.Sizeof(basic)), Signed: basic.Info()&types.IsUnsigned == 0})
}
