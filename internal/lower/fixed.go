package lower

import (
	"go/constant"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/internal/lower/table"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// groups returns the number of groups that the regular expression re has at a point.
func (l *lowerer) groups(re *term, at point) linear.Expr {
	if call, ok := re.computedBy().(*ssa.Call); ok && l.Portable == nil {
		if n, ok := table.RegexpGroups(call); ok {
			return linear.Int(n)
		}
	}
	if bounds := l.tableBounds(re, cfa.Len); re.kind == unknown && bounds.IsPoint() {
		return linear.Const(bounds.Lo())
	}
	return l.anyCount(&term{at: at}, l.sizes.word.Max())
}

// tableAt returns the table whose address is root, or nil. While the initializer runs there are none.
func (l *lowerer) tableAt(root *term) *table.Table {
	g, ok := root.computedBy().(*ssa.Global)
	if !ok || l.Portable != nil || l.SSA == l.pkg.SSA.Func("init") {
		return nil
	}
	return l.pkg.tables[g]
}

// neverWritten reports whether the variable at root cannot change while the function runs.
func (l *lowerer) neverWritten(root *term) bool {
	if v, ok := root.computedBy().(*ssa.FreeVar); ok {
		return l.pkg.Uses.IsFinal(v)
	}
	return l.tableAt(root) != nil
}

// tableBounds returns what the tables and constant strings say about a part of an unknown.
func (l *lowerer) tableBounds(t *term, p cfa.Part) interval.Interval {
	if t.base == nil {
		return interval.Top()
	}
	if !t.isLoad() {
		if c, ok := t.base.computedBy().(*ssa.Const); ok && p == cfa.Value && c.Value.Kind() == constant.String && constant.StringVal(c.Value) != "" {
			contents := []byte(constant.StringVal(c.Value))
			return interval.Of(int64(slices.Min(contents)), int64(slices.Max(contents)))
		}
		return interval.Top()
	}
	if known := l.tableAt(t.base); known != nil && p == cfa.Len {
		return known.Length
	} else if known != nil && p == cfa.NonNil {
		return known.NonNil
	}
	if t.base.kind == address && t.base.index != nil && p == cfa.Value {
		holder := t.base.base
		if holder.kind == unknown && holder.isLoad() && l.shapeOf(holder).form == slice {
			holder = holder.base
		}
		if known := l.tableAt(holder); known != nil {
			return known.Elements
		}
	}
	return interval.Top()
}
