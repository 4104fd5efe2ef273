// Package smt talks SMT-LIB to z3 or cvc5 over a pipe.
package smt

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/domains/num"
)

// ErrUnknown says that the solver answered "unknown".
var ErrUnknown = errors.New(`the solver answered "unknown"`)

// A Failure says that the solver did not start, crashed or broke the protocol.
type Failure struct{ error }

const preamble = `(set-option :produce-models true)
(set-option :produce-unsat-assumptions true)
(set-logic ALL)
`

// A Solver puts many queries to one process, which it starts on demand.
// All declarations and assertions belong inside a [Solver.Scope].
//
// When the process fails or a query's context ends, the process is killed and
// its assertions are lost. Every query then fails until all scopes are closed,
// and the next one starts a new process.
type Solver struct {
	program Program
	process *process
	unsent  bytes.Buffer
	scopes  int
	symbols int
	lost    error
}

// New returns a solver, which the caller must close.
func New(program Program) *Solver { return &Solver{program: program} }

// Close ends the process, if there is one.
func (s *Solver) Close() {
	if s.process != nil {
		s.process.stop()
		s.process = nil
	}
}

// Scope opens a scope. The result closes it, which drops what was declared and asserted in it.
func (s *Solver) Scope() (leave func()) {
	s.scopes++
	s.unsent.WriteString("(push 1)\n")
	return func() {
		s.unsent.WriteString("(pop 1)\n")
		if s.scopes--; s.scopes > 0 {
			return
		}
		if s.symbols = 0; s.lost != nil {
			s.lost = nil
			s.unsent.Reset()
		}
	}
}

func (s *Solver) declare(arity int, sort string) string {
	s.symbols++
	name := "s" + strconv.Itoa(s.symbols)
	fmt.Fprintf(&s.unsent, "(declare-fun %s (%s) %s)\n", name, strings.Repeat("Int ", arity), sort)
	return name
}

// Int declares an integer.
func (s *Solver) Int() Term { return Term(s.declare(0, "Int")) }

// Bool declares a boolean.
func (s *Solver) Bool() Term { return Term(s.declare(0, "Bool")) }

// Function declares a function from integers to an integer, for [Apply].
func (s *Solver) Function(arity int) string { return s.declare(arity, "Int") }

// Assert adds t to what must hold.
func (s *Solver) Assert(t Term) { fmt.Fprintf(&s.unsent, "(assert %s)\n", t) }

// Label declares a boolean that implies t.
func (s *Solver) Label(t Term) Term {
	label := s.Bool()
	s.Assert(Implies(label, t))
	return label
}

// Satisfiable reports whether the assertions can hold together with some declared booleans.
func (s *Solver) Satisfiable(ctx context.Context, labels ...Term) (bool, error) {
	command := "(check-sat)"
	if len(labels) > 0 {
		command = "(check-sat-assuming " + list(labels) + ")"
	}
	r, err := s.ask(ctx, command)
	switch {
	case err != nil:
		return false, err
	case r.atom == "sat" || r.atom == "unsat":
		return r.atom == "sat", nil
	case r.atom == "unknown":
		return false, ErrUnknown
	}
	return false, s.reject(r)
}

// Core returns some of the labels of the last query that suffice to make it unsatisfiable.
func (s *Solver) Core(ctx context.Context) ([]Term, error) {
	r, err := s.ask(ctx, "(get-unsat-assumptions)")
	if err != nil {
		return nil, err
	}
	if r.atom != "" || len(r.list) > 0 && r.list[0].atom == "error" {
		return nil, s.reject(r)
	}
	core := make([]Term, len(r.list))
	for i, label := range r.list {
		core[i] = Term(label.atom)
	}
	return core, nil
}

// Ints returns the values of integer terms in the model of the last query.
func (s *Solver) Ints(ctx context.Context, terms []Term) (map[Term]num.Int, error) {
	return values(ctx, s, terms, reply.integer)
}

// Bools returns the values of boolean terms in the model of the last query.
func (s *Solver) Bools(ctx context.Context, terms []Term) (map[Term]bool, error) {
	return values(ctx, s, terms, reply.boolean)
}

func values[T any](ctx context.Context, s *Solver, terms []Term, parse func(reply) (T, bool)) (map[Term]T, error) {
	model := make(map[Term]T, len(terms))
	if len(terms) == 0 {
		return model, nil
	}
	r, err := s.ask(ctx, "(get-value "+list(terms)+")")
	if err != nil {
		return nil, err
	}
	if len(r.list) != len(terms) {
		return nil, s.reject(r)
	}
	for i, pair := range r.list {
		ok := len(pair.list) == 2
		if ok {
			model[terms[i]], ok = parse(pair.list[1])
		}
		if !ok {
			return nil, s.reject(r)
		}
	}
	return model, nil
}

func list(terms []Term) string { return string(Apply("", terms...)) }

// ask sends what is unsent and a command that has a reply.
func (s *Solver) ask(ctx context.Context, command string) (reply, error) {
	if s.lost != nil {
		return reply{}, s.lost
	}
	if err := ctx.Err(); err != nil {
		return reply{}, err
	}
	text := s.unsent.String() + command + "\n"
	s.unsent.Reset()
	if s.process == nil {
		var err error
		if s.process, err = s.program.start(); err != nil {
			return reply{}, s.lose(&Failure{err})
		}
		text = preamble + text
	}
	disarm := context.AfterFunc(ctx, s.process.stop)
	var r reply
	_, err := io.WriteString(s.process.input, text)
	if err == nil {
		r, err = readReply(s.process.output)
	}
	if !disarm() {
		return reply{}, s.lose(ctx.Err())
	}
	if err != nil {
		return reply{}, s.lose(&Failure{fmt.Errorf("%s stopped answering", s.program.Name)})
	}
	return r, nil
}

// reject gives up on the process, since an error may mean that it dropped an assertion.
func (s *Solver) reject(r reply) error {
	return s.lose(&Failure{fmt.Errorf("%s gave an unexpected answer: %s", s.program.Name, r.summary())})
}

func (s *Solver) lose(err error) error {
	s.Close()
	s.lost = err
	return err
}
