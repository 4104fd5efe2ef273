package overflow

import (
	_ "embed"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/passes/internal/failure"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

//go:embed doc.go
var doc string

// Analyzer reports arithmetic and conversions that wrap around by mistake.
var Analyzer = lint.NewAnalyzer("overflow", doc, find)

func find(ctx *lint.Context, f *engine.Function) (findings []lint.Finding) {
	var searched []int
	for id, check := range f.Lowered.Checks {
		if check.Kind != cfa.Overflow || f.Invariants.Checks[id].Verdict <= invariant.Safe {
			continue
		}
		// Undoing a wrap that was just detected wraps again.
		if evidence.OnlyFails(f.Lowered, f.Point(id).Edge.From) {
			continue
		}
		searched = append(searched, id)
		var found *lint.Finding
		switch instr := f.Lowered.Sites[id].Instr.(type) {
		case *ssa.BinOp:
			if instr.Op == token.SHL {
				found = lostBits(ctx, instr)
			} else if !stepsToMaximum(f, id, instr) {
				found = wraps(ctx, f, id)
			}
		case *ssa.Convert:
			if found = narrowerThanParsed(ctx, f, id, instr); found == nil && !takesEitherSign(f, id) && !isOnePiece(f, id) {
				found = wraps(ctx, f, id)
			}
		}
		if found != nil {
			if evidence.FixedInputs(f.Lowered) {
				found.Level = level.Possible // Tests try the edges on purpose.
			}
			findings = append(findings, *found)
		}
	}
	return append(findings, failure.Gaps(ctx, f, searched, min(ctx.Level, level.Likely))...)
}

// wraps reports a wrap only with evidence: every sum of unknown numbers has a witness.
func wraps(ctx *lint.Context, f *engine.Function, id int) *lint.Finding {
	if found := f.Examine(id, min(ctx.Level, level.Likely)); found != nil {
		return new(failure.Describe(ctx, f, id, found))
	}
	return nil
}

// lostBits reports a shift by the whole width of its type, if both are the same in every build.
func lostBits(ctx *lint.Context, shift *ssa.BinOp) *lint.Finding {
	e, ok := lint.Innermost[*ast.BinaryExpr](ctx, shift.Pos())
	if !ok || e.OpPos != shift.Pos() {
		return nil
	}
	kind := shift.Type().Underlying().(*types.Basic).Kind()
	if _, literal := ast.Unparen(e.Y).(*ast.BasicLit); !literal || kind == types.Int || kind == types.Uint {
		return nil
	}
	return &lint.Finding{
		Pos: e.Pos(), End: e.End(), Level: level.Certain,
		Message: fmt.Sprintf("%s is always 0: %s is a %s, so the shift discards every bit", lint.Text(e), lint.Text(e.X), ctx.TypeName(shift.Type())),
	}
}

// narrowerThanParsed reports a conversion of a parsed number to fewer bits than the parser was told to allow.
func narrowerThanParsed(ctx *lint.Context, f *engine.Function, id int, conversion *ssa.Convert) *lint.Finding {
	number, ok := conversion.X.(*ssa.Extract)
	if !ok || ctx.Level < level.Possible {
		return nil
	}
	call, ok := number.Tuple.(*ssa.Call)
	if !ok || ssaquery.Callee(call.Common()) == nil {
		return nil
	}
	name := ssaquery.QualifiedName(ssaquery.Callee(call.Common()))
	if name != "strconv.ParseInt" && name != "strconv.ParseUint" {
		return nil
	}
	size, ok := call.Call.Args[2].(*ssa.Const)
	kind := conversion.Type().Underlying().(*types.Basic).Kind()
	if !ok || size.Int64() <= 8*ctx.Sizes.Sizeof(conversion.Type()) || kind == types.Int || kind == types.Uint || takesEitherSign(f, id) {
		return nil
	}
	// A guard that leaves the large values out has taken the matter in hand.
	if f.Invariants.Checks[id].Open&invariant.TooLarge == 0 {
		return nil
	}
	shown := f.Examine(id, level.Possible)
	if shown == nil || shown.Level < level.Possible {
		return nil
	}
	found := failure.Describe(ctx, f, id, shown)
	found.Cause = lint.Because(call.Pos(), "%s at line %d accepts %d bits", name, ctx.Line(call.Pos()), size.Int64())
	found.Message += ": " + found.Cause.Message
	return &found
}

// takesEitherSign reports whether a conversion is meant to keep the bits and not the sign: its operand is held
// between the signed minimum and the unsigned maximum of its width, or always has the other sign and fits.
func takesEitherSign(f *engine.Function, id int) bool {
	at := f.Point(id)
	op, before := at.Op().(*cfa.Assign), f.Invariants.Before(at)
	bits := f.Lowered.Vars[op.Dst].Type.Bits
	signed, unsigned, exact := num.Type{Bits: bits, Signed: true}, num.Type{Bits: bits}, before.Exact(op)
	return exact == interval.New(signed.Min(), unsigned.Max()) ||
		exact.Leq(interval.New(signed.Min(), num.Of(-1))) || exact.Leq(interval.New(signed.Max().Plus(1), unsigned.Max()))
}

// isOnePiece reports whether the operand of a conversion is also shifted right, to take its other bytes.
func isOnePiece(f *engine.Function, id int) bool {
	whole := f.Point(id).Op().(*cfa.Assign).X
	for _, b := range f.SSA.Blocks {
		for _, instr := range b.Instrs {
			if shift, ok := instr.(*ssa.BinOp); ok && shift.Op == token.SHR && f.Lowered.ValueName(shift.X) == whole.Format(f.Lowered.Name) {
				return true
			}
		}
	}
	return false
}

// stepsToMaximum reports whether a test for zero is followed at once by a step down, which is a way to write the largest value:
//
//	if limit == 0 { limit-- }
func stepsToMaximum(f *engine.Function, id int, step *ssa.BinOp) bool {
	at := f.Point(id)
	in := f.Lowered.Locs[at.Edge.From].In
	if one, ok := step.Y.(*ssa.Const); !ok || step.Op != token.SUB || one.Uint64() != 1 || len(in) != 1 || in[0].Guard() == nil {
		return false
	}
	isZero := linear.Eq(at.Op().(*cfa.Assign).X.Plus(1), linear.Expr{})
	test, compares := step.Block().Preds[0].Instrs[len(step.Block().Preds[0].Instrs)-1].(*ssa.If).Cond.(*ssa.BinOp)
	return compares && test.Op == token.EQL && in[0].Guard().Cond.Normal() == isZero.Normal() && isStoredBack(step)
}

// isStoredBack reports whether the result of a step only takes the place of its operand.
func isStoredBack(step *ssa.BinOp) bool {
	return !slices.ContainsFunc(ssaquery.Users(step), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Store:
			return false
		case *ssa.Phi:
			return !slices.Contains(user.Edges, step.X)
		}
		return true
	})
}
