package footprint

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// ofPrinting returns what a call of one of fmt's printing functions may write.
func ofPrinting(call *ssa.CallCommon) effect.Set {
	operands, listed := ssaquery.Listed(call.Args[len(call.Args)-1])
	runsCode := func(operand ssa.Value) bool {
		boxed, ok := operand.(*ssa.MakeInterface)
		return !ok || mayPrintItself(boxed.X.Type(), map[types.Type]bool{})
	}
	if !listed || slices.ContainsFunc(operands, runsCode) {
		return effect.Everything()
	}
	if !types.IsInterface(call.Args[0].Type()) {
		return effect.Set{}
	}
	if writer, ok := call.Args[0].(*ssa.MakeInterface); ok {
		switch types.TypeString(writer.X.Type(), nil) {
		case "*os.File":
			if isStandardStream(writer.X) {
				return effect.Set{}
			}
		case "*bytes.Buffer", "*strings.Builder":
			return effect.Store(effect.Pointer(), typeset.Elem(writer.X.Type())).Union(effect.Store(effect.Element(), types.Typ[types.Byte]))
		}
	}
	return effect.Everything()
}

func isStandardStream(file ssa.Value) bool {
	load, ok := file.(*ssa.UnOp)
	if !ok {
		return false
	}
	variable, ok := load.X.(*ssa.Global)
	return ok && (variable.String() == "os.Stdout" || variable.String() == "os.Stderr")
}

// mayPrintItself reports whether a value of type t, or one that it leads to, may have a method that fmt calls.
func mayPrintItself(t types.Type, seen map[types.Type]bool) bool {
	const maxTypes = 64
	if seen[t] {
		return false
	}
	if seen[t] = true; types.IsInterface(t) || len(seen) > maxTypes {
		return true
	}
	if _, basic := t.(*types.Basic); basic {
		return false
	}
	for _, name := range [...]string{"Format", "Error", "String", "GoString"} {
		if method, _, _ := types.LookupFieldOrMethod(t, true, nil, name); method != nil {
			return true
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			if mayPrintItself(field.Type(), seen) {
				return true
			}
		}
	case *types.Map:
		return mayPrintItself(t.Key(), seen) || mayPrintItself(t.Elem(), seen)
	case interface{ Elem() types.Type }:
		return mayPrintItself(t.Elem(), seen)
	}
	return false
}
