package uninit

import (
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/judge/unset"
	"github.com/rangevet/rangevet/passes/internal/lint"
)

// fromElsewhere reports the zeros that come from beyond the function's own variables and then panic or block, each cause once.
func (c *checker) fromElsewhere() (findings []lint.Finding) {
	type subject struct {
		zero unset.Zero
		name string
	}
	if c.ServesTests(c.f.SSA) {
		return nil
	}
	done := map[subject]bool{}
	for _, b := range c.f.SSA.Blocks {
		for i, instr := range b.Instrs {
			for _, use := range unset.Uses(instr) {
				if !use.MayBeUnset() {
					continue
				}
				zero := c.FirstZeros().Of(use)
				if zero.Kind == 0 || !c.flow().isReachable(place{b, i}) || use.Role != unset.Reads && !c.f.ShowsPanics() {
					continue
				}
				if e := c.operandOf(use); e != nil && !done[subject{zero, lint.Text(e)}] {
					done[subject{zero, lint.Text(e)}] = true
					findings = append(findings, c.describe(use, zero, e))
				}
			}
		}
	}
	return findings
}

// operandOf returns the user's words for the operand of a use: the last that come before it. It returns nil if there are none.
func (c *checker) operandOf(use unset.Use) (e ast.Expr) {
	for _, user := range *use.Value.Referrers() {
		ref, ok := user.(*ssa.DebugRef)
		if !ok || !ref.Block().Dominates(use.Instr.Block()) {
			continue
		}
		if use.Role == unset.Reads {
			return ref.Expr
		}
		if ref.Block() != use.Instr.Block() || c.Census.Places.Of(ref) < c.Census.Places.Of(use.Instr) {
			if e == nil || e.Pos() < ref.Expr.Pos() {
				e = ref.Expr
			}
		}
	}
	return e
}

func (c *checker) describe(use unset.Use, zero unset.Zero, e ast.Expr) lint.Finding {
	found := lint.Finding{Pos: e.Pos(), End: e.End(), Level: level.Likely, Panics: use.Role != unset.Reads}
	name, value, what := lint.Text(e), lint.ZeroOf(use.Value.Type()), string(use.Role)
	if use.Callee != nil {
		what = inCallee(use.Role, use.Callee.Name())
	}
	state := "can still be"
	switch {
	case zero.Kind == unset.NeverMade:
		found.Level = level.Possible
		fallthrough
	case zero.Kind == unset.NeverSet:
		state, found.Cause = "is always", lint.Because(zero.Pos, "nothing in the package sets it")
	case zero.Kind == unset.Hidden:
		state, found.Cause = "is always", lint.Because(zero.Pos, "nothing sets it, as %s declares another %s", c.lineFrom(zero.Pos, e.Pos()), name)
	case zero.Kind == unset.Returned:
		state, found.Cause = "is always", lint.Because(zero.Pos, "%s returns it at %s without making it", zero.In.Name(), c.lineFrom(zero.Pos, e.Pos()))
	case zero.Kind == unset.LeftOut:
		found.Cause = lint.Because(zero.Pos, "%s makes the struct without it", c.lineFrom(zero.Pos, e.Pos()))
	case zero.In != nil:
		found.Cause = lint.Because(zero.Pos, "the decoder at %s makes it only if the input has it", c.lineFrom(zero.Pos, e.Pos()))
	default:
		found.Cause = lint.Because(zero.Pos, "only a decoder makes it, and only if the input has it")
	}
	found.Message = fmt.Sprintf("%s %s %s when %s: %s", name, state, value, what, found.Cause.Message)
	return found
}

// lineFrom names the line of pos for a reader who is at here.
func (c *checker) lineFrom(pos, here token.Pos) string {
	if file := c.Fset.Position(pos).Filename; file != c.Fset.Position(here).Filename {
		return fmt.Sprintf("%s:%d", filepath.Base(file), c.Line(pos))
	}
	return fmt.Sprintf("line %d", c.Line(pos))
}
