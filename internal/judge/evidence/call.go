package evidence

import (
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// Stops takes a call not to return if it is named like Fatal, or fails a test.
func (j *judge) Stops(op *cfa.Call) bool {
	stops, known := j.stops[op]
	if !known {
		stops = SoundsFatal(j.fn, op)
		j.stops[op] = stops
	}
	return stops
}

// SoundsFatal reports whether a call of fn is named like one that does not return, or fails a test.
func SoundsFatal(fn *lower.Function, op *cfa.Call) bool {
	instr := fn.Calls[op]
	if instr == nil || instr.Call.Signature().Results().Len() > 0 {
		return false
	}
	name := strings.ToLower(op.Name)
	return isFatalName(name) || failsTest(name, instr.Common())
}

// Asserts reports whether a call of fn is named like one that returns only if its arguments are right.
func Asserts(fn *lower.Function, op *cfa.Call) bool {
	instr := fn.Calls[op]
	return instr != nil && soundsLikeAssertion(strings.ToLower(op.Name), instr.Common())
}

func isFatalName(name string) bool {
	return slices.ContainsFunc([]string{"fatal", "panic", "exit", "abort", "die", "failnow", "skip", "throw", "bail", "usage"}, func(word string) bool {
		rest, ok := strings.CutPrefix(name, word)
		return ok && len(rest) <= len("depthf") || strings.HasSuffix(name, word)
	})
}

// failsTest reports whether a call marks a test as failed, after which a panic is no surprise.
func failsTest(name string, call *ssa.CallCommon) bool {
	recv := call.Signature().Recv()
	return (name == "error" || name == "errorf" || name == "fail") && recv != nil && (call.IsInvoke() || recv.Pkg() != nil && recv.Pkg().Path() == "testing")
}

func soundsLikeAssertion(name string, call *ssa.CallCommon) bool {
	if fn := call.StaticCallee(); fn != nil && fn.Object() != nil && fn.Object().Pkg() != nil {
		name += " " + fn.Object().Pkg().Name()
	}
	return slices.ContainsFunc([]string{"assert", "require", "check", "must", "expect", "ensure", "valid", "verify", "test"}, func(word string) bool {
		return strings.Contains(name, word)
	})
}

// OnlyFails reports whether every way on from loc soon panics, exits or fails a test.
func OnlyFails(fn *lower.Function, loc cfa.Loc) bool {
	stops := func(op cfa.Op) bool {
		call, ok := op.(*cfa.Call)
		return ok && (!call.Returns() || SoundsFatal(fn, call))
	}
	fuel := 32
	var fails func(loc cfa.Loc) bool
	fails = func(loc cfa.Loc) bool {
		if fuel--; loc == cfa.Exit || fuel < 0 {
			return false
		}
		return !slices.ContainsFunc(fn.Locs[loc].Out, func(e *cfa.Edge) bool { return !slices.ContainsFunc(e.Ops, stops) && !fails(e.To) })
	}
	return fails(loc)
}

func (j *judge) needle(op *cfa.Call) string {
	text, _ := j.fn.Needle(op)
	return text
}

func (j *judge) searchesForUnknown(op *cfa.Call) bool {
	text, searches := j.fn.Needle(op)
	return searches && text == ""
}

// occurs reports whether a call can have one of its callee's edge results.
func (j *judge) occurs(op *cfa.Call, o *cfa.Outcome) bool {
	if call := j.fn.Calls[op]; call != nil && strings.HasPrefix(ssaquery.StaticName(call.Common()), "bufio.Scanner.") {
		return !splitsOtherwise(j.fn.SSA)
	}
	// An entry of the environment has the form key=value.
	if !o.Absent || j.needle(op) != "=" {
		return true
	}
	from, ok := rootOf(j.fn.Calls[op].Call.Args[0]).(*ssa.Call)
	return !ok || ssaquery.CalleeName(from.Common()) != "Environ"
}

// splitsOtherwise reports whether fn gives a Scanner a way to split other than into lines.
func splitsOtherwise(fn *ssa.Function) bool {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			call, ok := instr.(*ssa.Call)
			if ok && ssaquery.StaticName(call.Common()) == "bufio.Scanner.Split" && ssaquery.StaticName(&ssa.CallCommon{Value: call.Call.Args[1]}) != "bufio.ScanLines" {
				return true
			}
		}
	}
	return false
}
