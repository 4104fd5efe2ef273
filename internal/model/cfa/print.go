package cfa

import (
	"fmt"
	"strings"

	"github.com/rangevet/rangevet/internal/model/linear"
)

// String lists the edges and the shortcuts, one a line.
func (a *Automaton) String() string {
	var b strings.Builder
	for _, e := range a.Edges {
		fmt.Fprintf(&b, "%v -> %v:", e.From, e.To)
		for i, op := range e.Ops {
			if i > 0 {
				b.WriteByte(';')
			}
			b.WriteString(" " + a.FormatOp(op))
		}
		b.WriteByte('\n')
	}
	for _, s := range a.Shortcuts {
		fmt.Fprintf(&b, "shortcut from %v+%d:", s.From.Edge.From, s.From.Index)
		for _, op := range s.Ops {
			b.WriteString(" " + a.FormatOp(op) + ";")
		}
		b.WriteString(" " + a.FormatOp(s.To) + "\n")
	}
	return b.String()
}

func (l Loc) String() string {
	switch l {
	case Entry:
		return "entry"
	case Exit:
		return "exit"
	}
	return fmt.Sprintf("L%d", int(l))
}

// FormatOp returns op in the names of a.
func (a *Automaton) FormatOp(op Op) string {
	expr := func(e linear.Expr) string { return e.Format(a.Name) }
	cond := func(c linear.Cond) string { return c.Format(a.Name) }
	switch op := op.(type) {
	case *Assign:
		value := expr(op.X)
		if op.Op != Copy {
			value = fmt.Sprintf("(%s) %v (%s)", value, op.Op, expr(op.Y))
		}
		if op.Wrap {
			value = fmt.Sprintf("%v(%s)", a.Vars[op.Dst].Type, value)
		}
		return a.Name(op.Dst) + " = " + value
	case *Test:
		return fmt.Sprintf("%s = (%s)", a.Name(op.Dst), cond(op.Cond))
	case *Move:
		return list(op.Pairs, func(p Pair) string { return a.Name(p.Dst) }) + " = " +
			list(op.Pairs, func(p Pair) string { return expr(p.Src) })
	case *Havoc:
		return "havoc " + a.Name(op.Dst)
	case *Read:
		return fmt.Sprintf("%s = read(%s, %s)", a.Name(op.Dst), expr(op.Table), expr(op.Address))
	case *Match:
		verb := [...]string{"equals", "starts", "ends"}[op.Place]
		return fmt.Sprintf("%s = %s(%s, %s, %q)", a.Name(op.Dst), verb, expr(op.Address), expr(op.Len), op.Text)
	case *Call:
		text := "call " + op.Name
		if len(op.Results) > 0 {
			text = list(op.Results, a.Name) + " = " + text
		}
		if len(op.Ensures) > 0 {
			text += " {" + list(op.Ensures, func(c linear.Clause) string { return c.Format(a.Name) }) + "}"
		}
		return text
	case *Assume:
		return "assume " + cond(op.Cond)
	case *Check:
		return fmt.Sprintf("check %v %s", op.Kind, list(op.Conds, cond))
	case *Observe:
		return "observe " + expr(op.Expr)
	}
	panic(fmt.Sprintf("unknown operation %T", op))
}

func list[T any](items []T, format func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = format(item)
	}
	return strings.Join(parts, ", ")
}
