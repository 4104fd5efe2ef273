package explain

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/judge/evidence"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/judge/witness"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A long run is shown by this many steps from each end.
const shownSteps = 12

// A narrator follows a witness through the function's model.
type narrator struct {
	source
	model   *evidence.Model
	history []num.Int
	lines   map[cfa.Loc]int
	told    map[string]num.Int // the last value of each name
	steps   []string
}

// narrate returns the steps of a run: its inputs, its branches and the values that variables take.
func (s source) narrate(c check, w *witness.Witness) []string {
	model := c.f.Model()
	n := narrator{source: s, model: model, history: w.History, lines: s.linesOf(model.Function), told: map[string]num.Int{}}
	for i, e := range w.Edges {
		ops := e.Ops
		if i == len(w.Edges)-1 {
			ops = ops[:model.Points[w.Check.ID].Index]
		}
		n.edge(e, ops)
	}
	n.say(n.line(w.Check.Pos), c.subject()+" fails"+prefixed(" with ", failingValues(n.model, w)))
	for i := range n.steps {
		n.steps[i] = fmt.Sprintf("%d. %s", i+1, n.steps[i])
	}
	if hidden := len(n.steps) - 2*shownSteps; hidden > 1 {
		return slices.Replace(n.steps, shownSteps, shownSteps+hidden, fmt.Sprintf("... %d more steps", hidden))
	}
	return n.steps
}

func (n *narrator) say(line int, what string) {
	if line > 0 {
		what = fmt.Sprintf("line %d: %s", line, what)
	}
	n.steps = append(n.steps, what)
}

func (n *narrator) edge(e *cfa.Edge, ops []cfa.Op) {
	if e.From == cfa.Entry {
		if inputs := n.take(ops...); inputs != "" {
			n.say(n.line(n.model.SSA.Pos()), "the call starts with "+inputs)
		}
		return
	}
	for _, b := range n.model.Branches {
		if b.Expr != nil && (b.True == e || b.False == e) {
			n.branch(b.Expr, b.True == e)
		}
	}
	for _, op := range ops {
		if values := n.take(op); values != "" {
			n.say(cmp.Or(n.lineOf(op), n.lines[e.To]), values)
		}
	}
}

func (n *narrator) branch(cond ast.Expr, taken bool) {
	switch {
	case typeset.Is(n.Info.TypeOf(cond), types.IsBoolean):
		n.say(n.line(cond.Pos()), fmt.Sprintf("%s is %v", text(cond), taken))
	case taken:
		n.say(n.line(cond.Pos()), "case "+text(cond)+" matches")
	}
}

// lineOf returns 0 for a Move, which is at no one place in the source.
func (n *narrator) lineOf(op cfa.Op) (line int) {
	switch op := op.(type) {
	case *cfa.Move:
	case *cfa.Call:
		line = n.line(op.Pos)
	default:
		op.Defs(func(v linear.Var) {
			if origin := n.model.Origin(v); origin != nil {
				line = n.line(origin.Pos())
			}
		})
	}
	return line
}

// take consumes the values that some operations set, and returns those that are news to the user.
func (n *narrator) take(ops ...cfa.Op) string {
	var values []string
	for _, op := range ops {
		op.Defs(func(v linear.Var) {
			value, name := n.history[0], n.model.Namer(v)
			n.history = n.history[1:]
			if told, ok := n.told[name]; (!ok || told != value) && n.worthTelling(op, v, value) {
				n.told[name], values = value, append(values, formatValue(n.model.Automaton, v, value))
			}
		})
	}
	return strings.Join(values, ", ")
}

func (n *narrator) worthTelling(op cfa.Op, v linear.Var, value num.Int) bool {
	switch op.(type) {
	case *cfa.Test, *cfa.Match:
		return false // The branch on it says as much.
	}
	// An element is zero unless the run needs more, and is read early, even if it is out of range.
	variable, name := n.model.Vars[v], n.model.Namer(v)
	if variable.Part == cfa.Address || variable.Source == cfa.Element && value.Sign() == 0 {
		return false
	}
	return name != "" && !strings.HasPrefix(name, "jump$") // SSA's own variable for leaving a range over a function
}

// failingValues returns the last values of the named variables that the failing condition has.
func failingValues(model *evidence.Model, w *witness.Witness) string {
	var values []string
	note := func(e *linear.Expr) {
		for _, t := range e.Terms() {
			if value := formatValue(model.Automaton, t.Var, w.Value(t.Var)); model.Namer(t.Var) != "" && !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
	}
	if w.Check.Kind == cfa.Overflow {
		model.Points[w.Check.ID].Op().Uses(note)
	} else {
		note(&w.Check.Conds[w.Cond].Expr)
	}
	return strings.Join(values, ", ")
}

func formatValue(a *cfa.Automaton, v linear.Var, value num.Int) string {
	return formatCond(a, linear.Eq(linear.Of(v), linear.Const(value)), a.Name)
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

// grounds says why a run counts, and how a program gets to it.
func (s source) grounds(failure *evidence.Failure) (lines []string) {
	if failure.Level == level.Likely {
		lines = append(lines, "it counts by the rule "+failure.Rule)
	}
	for _, call := range failure.Chain {
		lines = append(lines, fmt.Sprintf("called from %s, at line %d", call.Parent().RelString(s.Types), s.line(call.Common().Pos())))
	}
	return lines
}
