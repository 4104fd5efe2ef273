package explain

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/domains/congruence"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/lower"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A view is the automaton of a function, with a name of its own for each variable and a line for its locations.
type view struct {
	source
	*cfa.Automaton
	f     *engine.Function
	lines map[cfa.Loc]int
}

// eachAutomaton writes what show makes of each function at a line.
func eachAutomaton(w io.Writer, p *engine.Package, at Target, show func(*strings.Builder, view) error) error {
	var out strings.Builder
	err := inspect(p, at.File, func(s source) error {
		functions := s.functionsAt(at.Line)
		if len(functions) == 0 {
			return fmt.Errorf("%v is in no function", at)
		}
		for _, f := range functions {
			if f.Lowered == nil {
				return fmt.Errorf("%s was not analysed: %w", s.nameOf(f), f.Err)
			}
			if err := show(&out, s.view(f)); err != nil {
				return fmt.Errorf("%s was not analysed: %w", s.nameOf(f), err)
			}
		}
		return nil
	})
	if err == nil {
		_, err = io.WriteString(w, out.String())
	}
	return err
}

func (s source) view(f *engine.Function) view {
	a := *f.Lowered.Automaton
	// One Go variable is a new one of the automaton after each assignment.
	names, versions := make([]string, len(a.Vars)), map[string]int{}
	for v := range names {
		if name := operand(a.Namer(linear.Var(v))); name != "" {
			if names[v], versions[name] = name, versions[name]+1; versions[name] > 1 {
				names[v] = fmt.Sprintf("%s#%d", name, versions[name])
			}
		}
	}
	a.Namer = func(v linear.Var) string { return names[v] }
	return view{s, &a, f, s.linesOf(f.Lowered)}
}

// linesOf returns the line at which the run goes on from each location, where that is known.
func (s source) linesOf(fn *lower.Function) map[cfa.Loc]int {
	lines := map[cfa.Loc]int{}
	for _, b := range fn.SSA.Blocks {
		for _, instr := range slices.Backward(b.Instrs) {
			if line := s.line(writtenAt(instr)); line > 0 && fn.Heads[b.Index] != cfa.Entry {
				lines[fn.Heads[b.Index]] = line
			}
		}
	}
	for _, b := range fn.Branches {
		if b.Expr != nil {
			lines[b.True.From] = s.line(b.Expr.Pos())
		}
	}
	return lines
}

func (v view) fileName() string { return filepath.Base(v.position(v.file.Package).Filename) }

func (v view) label(loc cfa.Loc) string {
	if line := v.lines[loc]; line > 0 {
		return fmt.Sprintf("%v, line %d", loc, line)
	}
	return loc.String()
}

// invariant returns what a state says of the automaton's variables.
func (v view) invariant(st state.State) []string {
	if st.IsBottom() {
		return []string{"unreachable"}
	}
	constrained := make([]bool, len(v.Vars))
	for _, c := range st.Clauses() {
		for _, t := range c.Then.Expr.Terms() {
			constrained[t.Var] = true
		}
	}
	known := facts{automaton: v.Automaton, state: st}
	for i, variable := range v.Vars {
		if x := linear.Of(linear.Var(i)); constrained[i] || st.Class(x) != congruence.Top() {
			known.add(quantity{name: v.Name(linear.Var(i)), expr: x, limits: variable.Range})
		}
	}
	return known.all()
}
