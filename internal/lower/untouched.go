package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// keepInputsReadable has slices of the parameters read from the table on entry, if the
// function writes only to slices that it made. A decoder can then append to its output.
func (l *lowerer) keepInputsReadable() {
	untouched := map[effect.Set]bool{}
	redirect := func(table, address *linear.Expr) {
		i := slices.IndexFunc(address.Terms(), func(t linear.Term) bool { return l.Vars[t.Var].Part == cfa.Address })
		if i < 0 || table.IsConst() {
			return
		}
		sequence := l.origins[address.Terms()[i].Var]
		threats := elementThreats(sequence)
		if _, known := untouched[threats]; !known {
			untouched[threats] = l.writesOnlyItsOwn(threats)
		}
		if untouched[threats] && l.elements[threats] != nil && comesFrom(sequence.value, isParameter) {
			*table = l.part(l.initial(l.elements[threats]), cfa.Table)
		}
	}
	for _, placed := range l.ops {
		switch op := placed.op.(type) {
		case *cfa.Read:
			redirect(&op.Table, &op.Address)
		case *cfa.Match:
			redirect(&op.Table, &op.Address)
		}
	}
}

// writesOnlyItsOwn reports whether every write among threats goes to what the function allocated.
func (l *lowerer) writesOnlyItsOwn(threats effect.Set) bool {
	if l.defersUnseen {
		return false
	}
	for _, b := range l.blocks {
		for _, w := range b.writers {
			var target ssa.Value
			switch instr := b.Instrs[w.at-b.at(0)].(type) {
			case *ssa.Store:
				target = instr.Addr
			case *ssa.Call:
				if ssaquery.IsBuiltin(instr, "append") || ssaquery.IsBuiltin(instr, "copy") || ssaquery.IsBuiltin(instr, "clear") {
					target = instr.Call.Args[0]
				}
			}
			if w.writes.Overlaps(&threats) && !comesFrom(target, isAllocation) {
				return false
			}
		}
	}
	return true
}

// A rootTest says whether v is a wanted root, or else gives the value whose memory v may share.
type rootTest func(v ssa.Value) (isRoot bool, next ssa.Value)

func isParameter(v ssa.Value) (bool, ssa.Value) {
	_, ok := v.(*ssa.Parameter)
	return ok, nil
}

func isAllocation(v ssa.Value) (bool, ssa.Value) {
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.MakeSlice:
		return true, nil
	case *ssa.Convert:
		basic, ok := v.X.Type().Underlying().(*types.Basic)
		return ok && basic.Info()&types.IsString != 0, nil
	case *ssa.FieldAddr:
		return false, v.X
	case *ssa.IndexAddr:
		if !escape.IsIndirect(v) {
			return false, v.X
		}
	case *ssa.Call:
		if ssaquery.IsBuiltin(v, "append") {
			return false, v.Call.Args[0]
		}
	}
	return false, nil
}

// comesFrom reports whether v, which may be nil, leads back through slicing and joins only to roots and to nil.
func comesFrom(v ssa.Value, test rootTest) bool {
	const maxValues = 256
	seen := map[ssa.Value]bool{}
	for queue := []ssa.Value{v}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == nil || len(seen) == maxValues {
			return false
		}
		if seen[queue[0]] {
			continue
		}
		seen[queue[0]] = true
		switch v := queue[0].(type) {
		case *ssa.Const:
		case *ssa.Slice:
			queue = append(queue, v.X)
		case *ssa.Phi:
			queue = append(queue, v.Edges...)
		default:
			if isRoot, next := test(v); !isRoot {
				queue = append(queue, next)
			}
		}
	}
	return true
}
