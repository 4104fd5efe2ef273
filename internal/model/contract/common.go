package contract

import (
	"slices"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// Common returns what holds for a call that runs one of several functions, or panics because it has none.
func Common(choices []*Contract) *Contract {
	common := &Contract{NoReturn: true, Halts: cfa.Unseen}
	for _, c := range choices {
		common.Writes, common.Halts = common.Writes.Union(c.Writes), common.Halts|c.Halts
		common.WritesElements = common.WritesElements || c.WritesElements
		common.CallsBack = common.CallsBack || c.CallsBack
		common.Recovers = common.Recovers || c.Recovers
		switch ensures, leaves := common.adopt(c, c.Ensures), common.adopt(c, c.Leaves); {
		case c.NoReturn:
		case common.NoReturn:
			common.NoReturn, common.Ensures, common.Leaves = false, ensures, leaves
		default:
			common.Ensures, common.Leaves = weakest(common.Ensures, ensures), weakest(common.Leaves, leaves)
		}
	}
	return common
}

// adopt puts the clauses of another contract in terms of the slots of c, with an equation as two bounds.
func (c *Contract) adopt(other *Contract, clauses []linear.Clause) (adopted []linear.Clause) {
	for _, clause := range clauses {
		clause = clause.Map(func(v linear.Var) linear.Expr { return c.variable(other.Slots[v]) })
		if clause.Then.Rel == linear.EQ {
			clause.Then.Rel = linear.LE
			adopted = append(adopted, linear.Clause{When: clause.When, Then: linear.Cond{Expr: clause.Then.Expr.Neg()}})
		}
		adopted = append(adopted, clause)
	}
	return adopted
}

// variable returns the one that stands for a slot, which it adds if it is new.
func (c *Contract) variable(slot Slot) linear.Expr {
	if !slices.Contains(c.Slots, slot) {
		c.Slots = append(c.Slots, slot)
	}
	return linear.Of(linear.Var(slices.Index(c.Slots, slot)))
}

// weakest returns the clauses that a and b both have, each with the looser of their constants.
func weakest(a, b []linear.Clause) (both []linear.Clause) {
	for _, x := range a {
		for _, y := range b {
			gap := x.Then.Expr.Sub(y.Then.Expr)
			alike := gap.IsConst() && x.Then.Rel == y.Then.Rel && (x.Then.Rel == linear.LE || gap.Const.Sign() == 0)
			if !alike || x.When != y.When && x.Conditional() && y.Conditional() {
				continue
			}
			shared := x
			if y.Conditional() {
				shared.When = y.When
			}
			if shared.Then.Expr.Const = num.Min(x.Then.Expr.Const, y.Then.Expr.Const); !slices.Contains(both, shared) {
				both = append(both, shared)
			}
		}
	}
	return both
}

// Refined returns a documented contract with what the summary of the same function adds: what it writes, and how its results follow from fields.
func Refined(documented, computed *Contract) *Contract {
	c := new(*documented)
	c.Slots, c.Ensures = slices.Clip(c.Slots), slices.Clip(c.Ensures)
	if c.Writes == effect.Everything() {
		c.Writes = computed.Writes
	}
	for _, clause := range computed.Ensures {
		terms := slices.Concat(clause.When.Expr.Terms(), clause.Then.Expr.Terms())
		isField := func(t linear.Term) bool { return computed.Slots[t.Var].Path != "" }
		isPeculiar := func(t linear.Term) bool { return !computed.Slots[t.Var].IsPlain() }
		if slices.ContainsFunc(terms, isField) && !slices.ContainsFunc(terms, isPeculiar) {
			c.Ensures = append(c.Ensures, clause.Map(func(v linear.Var) linear.Expr { return c.variable(computed.Slots[v]) }))
		}
	}
	return c
}
