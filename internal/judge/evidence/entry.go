package evidence

import (
	"go/ast"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// isExposed reports whether an entry point leads to fn by a way on which nothing recovers.
func (s *Scope) isExposed(fn *ssa.Function) bool {
	if s.exposed == nil {
		s.findExposed()
	}
	_, exposed := s.exposed[fn]
	return exposed
}

// ShowsPanics reports whether fn is exposed, and its documentation promises no panic.
func (s *Scope) ShowsPanics(fn *ssa.Function) bool { return s.isExposed(fn) && !promisesPanic(fn) }

func (s *Scope) findExposed() {
	s.exposed = map[*ssa.Function]ssa.CallInstruction{}
	type start struct {
		callee *ssa.Function
		call   ssa.CallInstruction
	}
	var queue []start
	starts := map[*ssa.Function][]start{}
	for _, fn := range s.pkg.Functions {
		// A function literal that is handed on mostly runs before the function around it returns.
		if s.origins().IsEntry(fn) && (fn.Parent() == nil || !s.recovers(fn.Parent())) {
			queue = append(queue, start{callee: fn})
		}
		for _, call := range s.origins().Callers(fn) {
			if _, isOwnGoroutine := call.(*ssa.Go); isOwnGoroutine {
				queue = append(queue, start{fn, call})
			} else {
				starts[call.Parent()] = append(starts[call.Parent()], start{fn, call})
			}
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		if _, seen := s.exposed[queue[0].callee]; !seen && !s.recovers(queue[0].callee) {
			s.exposed[queue[0].callee] = queue[0].call
			queue = append(queue, starts[queue[0].callee]...)
		}
	}
}

// maxChain limits the calls that a finding shows.
const maxChain = 16

// approach adds to some calls, the innermost first, those by which an entry point leads to fn.
func (s *Scope) approach(calls []ssa.CallInstruction, fn *ssa.Function) []ssa.CallInstruction {
	for s.isExposed(fn) && s.exposed[fn] != nil && len(calls) < maxChain && !slices.Contains(calls, s.exposed[fn]) {
		calls, fn = append(calls, s.exposed[fn]), s.exposed[fn].Parent()
	}
	return calls
}

// recovers reports whether fn defers a call that stops every panic. One that panics again picks out the package's own.
func (s *Scope) recovers(fn *ssa.Function) bool {
	return slices.ContainsFunc(ssaquery.Defers(fn), func(d *ssa.Defer) bool {
		deferred := ssaquery.Callee(d.Common())
		if deferred == nil {
			return false
		}
		if deferred.Blocks == nil {
			summary := s.pkg.Summary(deferred)
			return summary != nil && summary.Recovers && summary.Halts&cfa.Panics == 0
		}
		return ssaquery.CallsRecover(deferred) && !panics(deferred)
	})
}

// panics reports whether fn has a panic statement.
func panics(fn *ssa.Function) bool {
	return slices.ContainsFunc(fn.Blocks, func(b *ssa.BasicBlock) bool {
		_, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Panic)
		return ok
	})
}

var (
	promise = regexp.MustCompile(`(?i)\b(panics|(will|may|can|to|and|or) panic|(a|run-?time) panic)\b`)
	denial  = regexp.MustCompile(`(?i)\b(not|never|n't|without|of|than|avoids?|prevents?)( a)? panic`)
)

// promisesPanic reports whether the documentation of fn says that it panics.
func promisesPanic(fn *ssa.Function) bool {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	return ok && promise.MatchString(denial.ReplaceAllString(decl.Doc.Text(), ""))
}
