package verify

import (
	"go/types"

	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/internal/verify/refine"
)

// A place is a parameter, or what a path of fields and pointers leads to from it.
type place struct {
	param int
	path  string
}

func (p place) then(step int) place { return place{p.param, p.path + string([]byte{byte(step)})} }

// arguments describes what a caller of a function chooses.
type arguments struct {
	inputs []refine.Input
	// index gives the input of each place. Tables have none.
	index map[place]int
}

func newArguments(fn *lower.Linked) *arguments {
	a := &arguments{index: map[place]int{}}
	for _, in := range fn.Inputs {
		at := place{in.Index, in.Path}
		i, known := a.index[at]
		if in.Part != cfa.Table && !settable(fn.SSA.Params[in.Index].Type(), in.Path, fn.SSA.Pkg.Pkg) {
			continue
		}
		if !known || in.Part == cfa.Table {
			i, a.inputs = len(a.inputs), append(a.inputs, refine.Input{Parts: map[cfa.Part]linear.Var{}})
		}
		if a.inputs[i].Parts[in.Part] = in.Var; in.Part != cfa.Table {
			a.index[at] = i
		}
	}
	for at, i := range a.index {
		for end := range len(at.path) {
			if pointer, ok := a.index[place{at.param, at.path[:end]}]; ok && at.path[end] == contract.Deref {
				if set, ok := a.inputs[pointer].Parts[cfa.NonNil]; ok {
					a.inputs[i].Behind = append(a.inputs[i].Behind, set)
				}
			}
		}
	}
	return a
}

// settable reports whether code in pkg can set what a path leads to. Another package keeps its unexported fields in order.
func settable(t types.Type, path string, pkg *types.Package) bool {
	for _, step := range []byte(path) {
		s, isStruct := typeset.Core(t).(*types.Struct)
		switch {
		case step == contract.Deref && typeset.Elem(t) != nil:
			t = typeset.Elem(t)
		case isStruct && int(step) < s.NumFields() && isVisible(s.Field(int(step)), pkg):
			t = s.Field(int(step)).Type()
		default:
			return false
		}
	}
	return true
}

func isVisible(obj types.Object, from *types.Package) bool {
	return obj.Name() != "_" && (obj.Exported() || obj.Pkg() == from || obj.Pkg() == nil)
}
