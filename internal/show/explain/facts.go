package explain

import (
	"fmt"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// A quantity is an integer or a length that the user has a name for.
type quantity struct {
	name string
	expr linear.Expr
	// kind is "length" or the name of a type, and limits is what that alone says.
	kind   string
	limits interval.Interval
}

// facts puts into words what a state says of some quantities.
type facts struct {
	automaton  *cfa.Automaton
	state      state.State
	quantities []quantity
	// focused keeps the first quantity's lower bound even if another fact implies it.
	focused bool
}

func (f *facts) add(q quantity) {
	if !slices.ContainsFunc(f.quantities, func(other quantity) bool { return other.name == q.name }) {
		f.quantities = append(f.quantities, q)
	}
}

// A fact is one sentence. It speaks of the quantities with the given indices.
type fact struct {
	text  string
	about []int
}

// all returns every fact, with none that follows at a glance from the others.
func (f *facts) all() (texts []string) {
	for _, found := range f.find() {
		texts = append(texts, found.text)
	}
	return texts
}

// ofFirst returns the facts about the first quantity, or else the range of its type.
func (f facts) ofFirst() (texts []string) {
	f.focused = true
	for _, found := range f.find() {
		if slices.Contains(found.about, 0) {
			texts = append(texts, found.text)
		}
	}
	if q := f.quantities[0]; texts == nil {
		return []string{q.name + " can be any " + q.kind}
	}
	return texts
}

func (f *facts) find() (found []fact) {
	g := f.relate()
	others := f.others(g)
	for i, q := range f.quantities {
		if r := g.ranges[i]; r.IsPoint() {
			found = append(found, fact{q.name + " == " + r.Lo().String(), []int{i}})
			continue
		}
		if j := g.leader[i]; j != i {
			found = append(found, fact{q.name + " == " + plus(f.quantities[j].name, g.gap[i][j]), []int{i, j}})
		}
		found = append(found, f.bounds(g, i)...)
		found = append(found, f.residue(q, i)...)
	}
	return append(found, others...)
}

// A graph holds the ranges of some quantities and the bounds on their differences.
type graph struct {
	ranges []interval.Interval
	// gap[i][j] bounds quantity i minus quantity j from above. It is infinite if their ranges say as much.
	gap [][]num.Int
	// leader[i] is the first quantity at a fixed distance from quantity i.
	leader []int
}

// A gap this wide tells little of a quantity that has a bound of its own: joins produce them by the way.
var loose = num.Of(4)

func (f *facts) relate() *graph {
	g, all := new(graph), f.quantities
	for _, q := range all {
		g.ranges = append(g.ranges, f.state.Bounds(q.expr))
	}
	for i, q := range all {
		g.gap, g.leader = append(g.gap, slices.Repeat([]num.Int{num.Inf()}, len(all))), append(g.leader, i)
		for j, other := range all {
			if i == j || g.ranges[i].IsPoint() || g.ranges[j].IsPoint() {
				continue
			}
			difference := f.state.Bounds(q.expr.Sub(other.expr))
			switch hi := difference.Hi(); {
			case !hi.Less(g.ranges[i].Sub(g.ranges[j]).Hi()) || !hi.Abs().Less(huge):
			case difference.IsPoint():
				g.gap[i][j], g.leader[i] = hi, min(g.leader[i], j)
			case hi.Less(loose) || !g.ranges[i].Hi().Less(huge):
				g.gap[i][j] = hi
			}
		}
	}
	return g
}

// direct reports whether the bound on i minus j is worth a sentence: no third quantity lies between them.
func (g *graph) direct(i, j int) bool {
	if g.leader[i] != i || g.leader[j] != j || g.gap[i][j].IsInf() {
		return false
	}
	for k := range g.gap {
		if g.leader[k] == k && !g.gap[i][j].Less(g.gap[i][k].Add(g.gap[k][j])) {
			return false
		}
	}
	return true
}

// bounds returns the lower and upper bounds of quantity i, the first two of them as one chain.
func (f *facts) bounds(g *graph, i int) (found []fact) {
	q, lo, hi := f.quantities[i], g.ranges[i].Lo(), g.ranges[i].Hi()
	showLo := !f.isLimit(q, lo)
	for j := range g.gap {
		if g.direct(j, i) && !g.ranges[j].Lo().Sub(g.gap[j][i]).Less(lo) {
			showLo = showLo && f.focused && i == 0
		}
		if g.direct(i, j) {
			found = append(found, fact{q.name + atMost(f.quantities[j].name, g.gap[i][j]), []int{i, j}})
		}
	}
	if !f.isLimit(q, hi) {
		found = append(found, fact{q.name + " <= " + hi.String(), []int{i}})
	}
	switch {
	case showLo && found == nil:
		found = []fact{{q.name + " >= " + lo.String(), []int{i}}}
	case showLo:
		found[0].text = lo.String() + " <= " + found[0].text
	}
	return found
}

// huge is where a bound may come from the size of memory or of a word.
var huge = num.Pow2(36)

// isLimit reports whether a bound of q only restates its type, or the largest length that there can be.
func (f *facts) isLimit(q quantity, bound num.Int) bool {
	if bound.IsInf() || bound == q.limits.Lo() || bound == q.limits.Hi() {
		return true
	}
	if bound.Abs().Less(huge) {
		return false
	}
	near := func(limit num.Int) bool { return bound.Abs().Sub(limit).Abs().Less(num.Pow2(16)) }
	return near(num.Pow2(63)) || near(num.Pow2(64)) || near(num.Of(cfa.CounterLimit)) || slices.ContainsFunc(f.automaton.Vars, func(v cfa.Variable) bool {
		return v.Part == cfa.Len && near(v.Range.Hi())
	})
}

func (f *facts) residue(q quantity, i int) []fact {
	modulus, remainder := f.state.Class(q.expr).Class()
	switch {
	case modulus < 2:
		return nil
	case remainder != 0 && f.state.Bounds(q.expr).Lo().Sign() < 0:
		// In Go the remainder of a negative number is negative.
		return []fact{{fmt.Sprintf("(%s-%d) %% %d == 0", q.name, remainder, modulus), []int{i}}}
	}
	return []fact{{fmt.Sprintf("%s %% %d == %d", q.name, modulus, remainder), []int{i}}}
}

// others returns the constraints that are neither a range nor a bound on a difference, such as n != 0 and off+n <= len(s).
// An equation between two quantities takes the place of their gaps in g.
func (f *facts) others(g *graph) (found []fact) {
	all := f.quantities
	for _, clause := range f.state.Clauses() {
		c := clause.Then
		if _, _, difference := c.Expr.Difference(); clause.Conditional() || c.Rel != linear.NE && (difference || c.Expr.Len() < 2) {
			continue
		}
		var about []int
		// Variable i now stands for quantity i.
		c = c.Map(func(v linear.Var) linear.Expr {
			i := slices.IndexFunc(all, func(q quantity) bool { return q.expr.Offset(q.expr.Const.Neg()) == linear.Of(v) })
			if i < 0 {
				return linear.Invalid()
			}
			about = append(about, i)
			return linear.Of(linear.Var(i)).Offset(all[i].expr.Const.Neg())
		})
		if !c.Expr.Valid() || !c.Expr.Const.Abs().Less(huge) || !slices.ContainsFunc(about, func(i int) bool { return !g.ranges[i].IsPoint() }) {
			continue
		}
		if c.Rel == linear.EQ && len(about) == 2 {
			g.gap[about[0]][about[1]], g.gap[about[1]][about[0]] = num.Inf(), num.Inf()
		}
		found = append(found, fact{c.Format(func(v linear.Var) string { return all[v].name }), about})
	}
	return found
}

// atMost returns the right side of a comparison with name+gap.
func atMost(name string, gap num.Int) string {
	if gap == num.Of(-1) {
		return " < " + name
	}
	return " <= " + plus(name, gap)
}

func plus(name string, offset num.Int) string {
	return linear.Of(0).Offset(offset).Format(func(linear.Var) string { return name })
}

// operand puts a name in parentheses if it is an expression with a binary operator, which has spaces.
func operand(name string) string {
	depth := 0
	for _, r := range name {
		switch {
		case r == '(' || r == '[':
			depth++
		case r == ')' || r == ']':
			depth--
		case r == ' ' && depth == 0:
			return "(" + name + ")"
		}
	}
	return name
}
