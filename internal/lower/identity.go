package lower

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Decision is the outcome of a branch that follows from which text, error or float constant a value is, which the automaton does not hold.
// It takes for granted that no other package assigns to a sentinel error, so no proof of a check rests on it.
type Decision struct {
	Holds bool
	// By is the earlier test that settles it, or nil if the values themselves do.
	By *ssa.If
}

// An identity names a constant text, a sentinel error or nil. Values with different identities differ.
type identity string

const noError identity = "nil"

// An identityTest is a branch on whether a value has an identity.
type identityTest struct {
	subject *term
	is      identity
	at      *ssa.If
	// equal is the index of the successor that is taken if it does.
	equal int
}

// A finding is the outcome of such a test that every way to a block has had. Outer is the one before it.
type finding struct {
	*identityTest
	matched bool
	outer   *finding
}

// These keep the cost linear: how many earlier tests a branch looks at, and how many assignments.
const (
	maxFindings    = 64
	maxAssignments = 32
)

// inheritFindings gives b what is known in its dominator, and what the branch between the two adds.
func (l *lowerer) inheritFindings(b *block) {
	if b.Idom() == nil {
		return
	}
	above := &l.blocks[b.Idom().Index]
	b.findings = above.findings
	if test := above.identityTest; test != nil && len(b.Preds) == 1 {
		b.findings = &finding{test, above.Succs[test.equal] == b.BasicBlock, above.findings}
	}
}

// decide settles the branch that ends b by identities, if it can.
func (l *lowerer) decide(b *block, instr *ssa.If) *Decision {
	if holds, ok := l.comparesFixedFloats(instr.Cond); ok {
		return &Decision{Holds: holds}
	}
	test := l.identityTestOf(instr)
	if test == nil {
		return nil
	}
	_, exact := instr.Cond.(*ssa.BinOp)
	if exact {
		b.identityTest = test
	}
	outcome := func(equal bool, by *ssa.If) *Decision { return &Decision{equal == (test.equal == 0), by} }
	// An error may wrap another, so only nil tells what it is not.
	excludes := func(other identity) bool { return other != test.is && (exact || other == noError) }
	if all := l.identitiesOf(test.subject); all != nil {
		if !slices.ContainsFunc(all, func(other identity) bool { return !excludes(other) }) {
			return outcome(false, nil)
		} else if len(all) == 1 && all[0] == test.is {
			return outcome(true, nil)
		}
	}
	for known, left := b.findings, maxFindings; known != nil && left > 0; known, left = known.outer, left-1 {
		switch {
		case known.subject != test.subject:
		case known.matched && excludes(known.is):
			return outcome(false, known.at)
		case known.is == test.is && (exact || known.matched):
			return outcome(known.matched, known.at)
		}
	}
	return nil
}

// comparesFixedFloats evaluates cond if it compares two floats that are constants.
func (l *lowerer) comparesFixedFloats(cond ssa.Value) (holds, ok bool) {
	test, ok := cond.(*ssa.BinOp)
	if !ok || !typeset.Is(test.X.Type().Underlying(), types.IsFloat) {
		return false, false
	}
	x, fixedX := l.term(test.X).computedBy().(*ssa.Const)
	y, fixedY := l.term(test.Y).computedBy().(*ssa.Const)
	return fixedX && fixedY && constant.Compare(x.Value, test.Op, y.Value), fixedX && fixedY
}

// identityTestOf reads a condition as a comparison with an identity, or as errors.Is or the like. It returns nil for any other.
func (l *lowerer) identityTestOf(instr *ssa.If) *identityTest {
	switch cond := instr.Cond.(type) {
	case *ssa.BinOp:
		isTextOrError := l.sizes.shape(cond.X.Type()).form == text || ssaquery.IsError(cond.X.Type()) && ssaquery.IsError(cond.Y.Type())
		if cond.Op != token.EQL && cond.Op != token.NEQ || !isTextOrError {
			return nil
		}
		for _, pair := range [...][2]ssa.Value{{cond.X, cond.Y}, {cond.Y, cond.X}} {
			if is := l.identityOf(l.term(pair[1])); is != "" {
				test := &identityTest{subject: l.term(pair[0]), is: is, at: instr}
				if cond.Op == token.NEQ {
					test.equal = 1
				}
				return test
			}
		}
	case *ssa.Call:
		switch name := ssaquery.StaticName(cond.Common()); name {
		case "os.IsExist", "os.IsNotExist", "os.IsPermission", "os.IsTimeout":
			return &identityTest{subject: l.term(cond.Call.Args[0]), is: identity(name), at: instr}
		case "errors.Is":
			if maker := l.pkg.Sentinels.Of(cond.Call.Args[1]); maker != "" {
				return &identityTest{subject: l.term(cond.Call.Args[0]), is: identity(maker), at: instr}
			}
		}
	}
	return nil
}

// identityOf returns that of t, or "".
func (l *lowerer) identityOf(t *term) identity {
	if l.shapeOf(t).form == text {
		if literal, ok := l.literalOf(t); ok {
			return identity(strconv.Quote(literal))
		}
		return ""
	}
	if t.kind == zero {
		return noError
	}
	return identity(l.pkg.Sentinels.Of(t.value))
}

// identitiesOf returns those of all the assignments that t may come from, or nil if some has none.
func (l *lowerer) identitiesOf(t *term) (all []identity) {
	sources := []*term{t}
	for i := 0; i < len(sources); i++ {
		phi, isPhi := sources[i].value.(*ssa.Phi)
		if !isPhi || sources[i].kind != merge {
			if all = append(all, l.identityOf(sources[i])); all[len(all)-1] == "" {
				return nil
			}
			continue
		}
		for _, edge := range phi.Edges {
			// A value that is yet to be lowered must wait for its turn.
			switch edge.(type) {
			case *ssa.Const, *ssa.Phi:
			default:
				if l.terms[edge] == nil {
					return nil
				}
			}
			if source := l.term(edge); !slices.Contains(sources, source) {
				sources = append(sources, source)
			}
			if len(sources) > maxAssignments {
				return nil
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
