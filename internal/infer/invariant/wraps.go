package invariant

import (
	"slices"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// skipWraps lets a conversion that is the last use of a wrapped sum start from the sum itself, if it keeps no more bits.
// So uint(lo+hi) is exact, though lo+hi may overflow an int.
func skipWraps(a *cfa.Automaton, steps []step) {
	for i := 1; i < len(steps); i++ {
		first, second := &steps[i-1], &steps[i]
		sum, conversion := wrappedCopy(first.op), wrappedCopy(second.op)
		if sum == nil || conversion == nil || sum.X.Len() < 2 {
			continue
		}
		lastUse := conversion.X == linear.Of(sum.Dst) && slices.Contains(second.dead, sum.Dst)
		operandsSurvive := sum.X.Coef(sum.Dst) == 0 && !slices.Contains(first.dead, conversion.Dst)
		bits := a.Vars[conversion.Dst].Type.Bits
		noWider := bits != 0 && bits <= a.Vars[sum.Dst].Type.Bits
		if lastUse && operandsSurvive && noWider {
			second.op = &cfa.Assign{Dst: conversion.Dst, X: sum.X, Wrap: true}
			first.dead, second.dead = nil, slices.Concat(second.dead, first.dead)
		}
	}
}

// wrappedCopy returns op if it only wraps a linear expression, with no check that watches.
func wrappedCopy(op cfa.Op) *cfa.Assign {
	if assign, ok := op.(*cfa.Assign); ok && assign.Op == cfa.Copy && assign.Wrap && assign.Watch == nil {
		return assign
	}
	return nil
}
