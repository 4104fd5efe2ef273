package verify

import (
	"fmt"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A flat is one automaton for a function and the callees that are inlined in it.
type flat struct {
	*cfa.Automaton
	// frames starts with the function itself, whose variables keep their numbers.
	frames []*frame
	// owners holds the frame of each check, by its ID.
	owners []*frame
	// recovered is a made-up flag that stands for a panic that a deferred call stops.
	recovered    linear.Var
	mayNotReturn callJudge
	purpose      purpose
	// overtaken marks the copies of checks that need no proof, since one at the end of a shortcut gets it.
	overtaken map[*cfa.Check]bool
	// handed marks the calls that are not inlined, and get something that may need a working value.
	handed map[*cfa.Call]bool
	// doubtful marks the calls that may not return.
	doubtful map[*cfa.Call]bool
}

// A callJudge decides something of a call in fn, given whether it is inlined.
type callJudge func(fn *lower.Function, op *cfa.Call, inlined bool) bool

// A frame is one copy of a function in a flat.
type frame struct {
	*lower.Linked
	// stack lists the functions from the outermost one to this one.
	stack []*ssa.Function
	first linear.Var
}

func flatten(root *lower.Linked, given []linear.Cond, purpose purpose, mayNotReturn callJudge) *flat {
	f := &flat{
		Automaton: cfa.New(), mayNotReturn: mayNotReturn, purpose: purpose,
		doubtful: map[*cfa.Call]bool{}, overtaken: map[*cfa.Check]bool{}, handed: map[*cfa.Call]bool{},
	}
	top := f.addFrame(root, nil)
	f.recovered = f.AddVar(cfa.Variable{Range: interval.Of(0, 1), Source: cfa.Opaque})
	f.copyEdges(top, cfa.Entry, cfa.Exit, nil)
	start := f.Locs[cfa.Entry].Out[0]
	start.Ops = append(start.Ops, &cfa.Havoc{Dst: f.recovered})
	for _, c := range given {
		if c.Expr.Valid() {
			start.Ops = append(start.Ops, &cfa.Assume{Cond: c})
		}
	}
	return f
}

func (f *flat) addFrame(fn *lower.Linked, callers []*ssa.Function) *frame {
	fr := &frame{fn, append(slices.Clip(callers), fn.SSA), linear.Var(len(f.Vars))}
	f.Vars, f.frames = append(f.Vars, fn.Vars...), append(f.frames, fr)
	return fr
}

// frameOf returns the frame that v belongs to.
func (f *flat) frameOf(v linear.Var) *frame {
	next, _ := slices.BinarySearchFunc(f.frames, v+1, func(fr *frame, v linear.Var) int { return int(fr.first - v) })
	return f.frames[next-1]
}

// copyEdges adds the edges of a frame between two locations. Its caller has set the variables in passed.
func (f *flat) copyEdges(fr *frame, entry, exit cfa.Loc, passed []cfa.Pair) {
	locs := []cfa.Loc{entry, exit}
	for range fr.Locs[len(locs):] {
		locs = append(locs, f.AddLoc())
	}
	shortcuts, early := map[cfa.Point][]cfa.Shortcut{}, map[cfa.Op]bool{}
	for _, s := range fr.Shortcuts {
		if _, isCheck := s.To.(*cfa.Check); isCheck && f.purpose == proving {
			shortcuts[s.From], early[s.To] = append(shortcuts[s.From], s), true
		}
	}
	for _, e := range fr.Edges {
		var ops []cfa.Op
		if r := fr.SSA.Recover; r != nil && e.From != cfa.Entry && e.To == fr.Heads[r.Index] {
			ops = append(ops, &cfa.Assume{Cond: linear.Eq(linear.Of(f.recovered), linear.Int(1))})
		}
		from, alreadySet := locs[e.From], passed
		for i, op := range e.Ops {
			if here := shortcuts[cfa.Point{Edge: e, Index: i}]; here != nil {
				from, ops = f.branchOff(fr, here, from, ops), nil
			}
			if havoc, ok := op.(*cfa.Havoc); ok && sets(alreadySet, havoc.Dst) {
				continue
			}
			copied := f.copyOp(fr, op)
			call, _ := op.(*cfa.Call)
			link := fr.Links[call]
			if early[op] {
				f.overtaken[copied.(*cfa.Check)] = true
			}
			if call != nil {
				f.doubtful[copied.(*cfa.Call)] = f.mayNotReturn(fr.Function, call, link != nil)
				f.handed[copied.(*cfa.Call)] = link == nil && isHandedReference(fr.Calls[call])
			}
			if link != nil {
				from, ops = f.inline(fr, link, from, ops, copied.(*cfa.Call))
				alreadySet = slices.Concat(alreadySet, link.Out)
			}
			ops = append(ops, copied)
		}
		f.AddEdge(from, locs[e.To], ops...)
	}
}

// branchOff ends an edge with the given operations, adds a dead end for each shortcut, and returns where the edge goes on.
func (f *flat) branchOff(fr *frame, shortcuts []cfa.Shortcut, from cfa.Loc, before []cfa.Op) cfa.Loc {
	fork := from
	if len(before) > 0 || from == cfa.Entry {
		fork = f.AddLoc()
		f.AddEdge(from, fork, before...)
	}
	for _, s := range shortcuts {
		var ops []cfa.Op
		for _, op := range s.Ops {
			ops = append(ops, f.copyOp(fr, op))
			if check, ok := ops[len(ops)-1].(*cfa.Check); ok {
				f.overtaken[check] = true
			}
		}
		f.AddEdge(fork, f.AddLoc(), append(ops, f.copyOp(fr, s.To))...)
	}
	return fork
}

func isHandedReference(call *ssa.Call) bool {
	return call != nil && (call.Call.StaticCallee() == nil || slices.ContainsFunc(call.Call.Args, func(arg ssa.Value) bool { return !isPlain(arg.Type()) }))
}

func sets(pairs []cfa.Pair, v linear.Var) bool {
	return slices.ContainsFunc(pairs, func(p cfa.Pair) bool { return p.Dst == v })
}

// inline ends an edge with the operations before a call, adds the callee, and returns how the next edge starts.
// What is left of the call is its summary, as a fact.
func (f *flat) inline(caller *frame, link *lower.Link, from cfa.Loc, before []cfa.Op, call *cfa.Call) (cfa.Loc, []cfa.Op) {
	// The call's preconditions go on a dead end, since a run that breaks one must still get to the callee's own check.
	var preconditions []cfa.Op
	before = slices.DeleteFunc(before, func(op cfa.Op) bool {
		check, ok := op.(*cfa.Check)
		if ok = ok && check.Kind == cfa.Precondition && check.Pos == call.Pos; ok {
			preconditions = append(preconditions, op)
		}
		return ok
	})
	site, entry, exit := f.AddLoc(), f.AddLoc(), f.AddLoc()
	f.AddEdge(from, site, before...)
	if len(preconditions) > 0 {
		f.AddEdge(site, f.AddLoc(), preconditions...)
	}
	callee := f.addFrame(link.Callee, caller.stack)
	f.AddEdge(site, entry, move(link.In, callee, caller))
	f.copyEdges(callee, entry, exit, link.In)
	out := move(link.Out, caller, callee)
	call.Results = slices.DeleteFunc(call.Results, func(v linear.Var) bool { return sets(out.Pairs, v) })
	call.Library = true // It needs nothing that the automaton does not show.
	return exit, []cfa.Op{out}
}

func (fr *frame) rename(v linear.Var) linear.Expr { return linear.Of(fr.first + v) }

func move(pairs []cfa.Pair, to, from *frame) *cfa.Move {
	m := &cfa.Move{}
	for _, p := range pairs {
		m.Pairs = append(m.Pairs, cfa.Pair{Dst: to.first + p.Dst, Src: p.Src.Map(from.rename)})
	}
	return m
}

// copyOp returns op in the variables of the flat automaton.
func (f *flat) copyOp(fr *frame, op cfa.Op) (copied cfa.Op) {
	switch op := op.(type) {
	case *cfa.Move:
		return move(op.Pairs, fr, fr)
	case *cfa.Assign:
		copied = &cfa.Assign{Dst: fr.first + op.Dst, Op: op.Op, X: op.X, Y: op.Y, Wrap: op.Wrap}
	case *cfa.Test:
		copied = &cfa.Test{Dst: fr.first + op.Dst, Cond: op.Cond}
	case *cfa.Havoc:
		copied = &cfa.Havoc{Dst: fr.first + op.Dst}
	case *cfa.Read:
		read := *op
		read.Dst += fr.first
		copied = &read
	case *cfa.Match:
		match := *op
		match.Dst += fr.first
		copied = &match
	case *cfa.Call:
		call := &cfa.Call{Name: op.Name, Pos: op.Pos, Library: op.Library, Ensures: slices.Clone(op.Ensures)}
		op.Defs(func(v linear.Var) { call.Results = append(call.Results, fr.first+v) })
		copied = call
	case *cfa.Assume:
		copied = new(*op)
	case *cfa.Check:
		f.owners = append(f.owners, fr)
		copied = f.NewCheck(op.Kind, op.Pos, slices.Clone(op.Conds)...)
	default:
		panic(fmt.Sprintf("unknown operation %T", op))
	}
	copied.Uses(func(e *linear.Expr) { *e = e.Map(fr.rename) })
	return copied
}
