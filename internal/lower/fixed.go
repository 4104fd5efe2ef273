package lower

import (
	"go/constant"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/table"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
)

// patternOf returns the constant pattern of the regular expression re, or nil.
func (l *lowerer) patternOf(re *term) *measure.Pattern {
	if call, ok := re.computedBy().(*ssa.Call); ok && l.Portable == nil {
		return table.Compiled(call)
	}
	if re.kind == unknown && re.isLoad() && re.base != nil && l.tableAt(re.base) != nil {
		return l.tableAt(re.base).Pattern
	}
	return nil
}

// groups returns the number of groups that the regular expression re has at a point.
func (l *lowerer) groups(re *term, at point) linear.Expr {
	if pattern := l.patternOf(re); pattern != nil {
		return linear.Int(pattern.Groups())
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
		return l.pkg.captured.IsFinal(v)
	}
	return l.tableAt(root) != nil || l.isCommandLine(root) && !l.storesTo(root.value)
}

// isCommandLine reports whether addr is that of os.Args, and customs hold.
func (l *lowerer) isCommandLine(addr *term) bool {
	g, ok := addr.computedBy().(*ssa.Global)
	return ok && l.Customary && g.Name() == "Args" && g.Pkg.Pkg.Path() == "os"
}

func (l *lowerer) storesTo(addr ssa.Value) bool {
	return slices.ContainsFunc(l.blocks, func(b block) bool {
		return slices.ContainsFunc(b.writers, func(w writer) bool { return w.store != nil && w.store.Addr == addr })
	})
}

// tableBounds returns what the tables and constant strings say about a part of an unknown.
func (l *lowerer) tableBounds(t *term, p cfa.Part) interval.Interval {
	if t.matchOf != nil && p == cfa.Len {
		return interval.AtLeast(num.Of(t.matchOf.Shortest()))
	}
	if t.base == nil {
		return interval.Top()
	}
	if !t.isLoad() {
		if c, ok := t.base.computedBy().(*ssa.Const); ok && p == cfa.Value && c.Value.Kind() == constant.String && constant.StringVal(c.Value) != "" {
			contents := []byte(constant.StringVal(c.Value))
			return interval.Of(int64(slices.Min(contents)), int64(slices.Max(contents)))
		}
		return l.withinTable(t, p)
	}
	if p == cfa.Len && l.isCommandLine(t.base) {
		return interval.AtLeast(num.Of(1))
	}
	if known := l.tableAt(t.base); known != nil && p == cfa.Len {
		return known.Length
	} else if known != nil && p == cfa.NonNil {
		return known.NonNil
	}
	return l.withinTable(t, p)
}

// withinTable returns the values that a part of t can have, if t was read from a table or from a copy of one.
func (l *lowerer) withinTable(t *term, p cfa.Part) interval.Interval {
	var path []byte
	climb := func(from *term, kind termKind) *term {
		for ; from.kind == kind && from.base != nil && 0 <= from.field && from.field < table.Element; from = from.base {
			if path = slices.Insert(path, 0, byte(from.field)); from.index != nil {
				path[0] = table.Element
			}
		}
		return from
	}
	read := climb(t, unknown)
	if isWhole := read == t && t.isLoad(); read.base == nil || !isWhole && read.kind != snapshot {
		return interval.Top()
	}
	known := l.tableOfElements(climb(read.base, address))
	if known == nil || path == nil {
		return interval.Top()
	}
	if i, fixed := l.constantIndex(read.base.index); fixed && len(path) == 1 && read == t && i.Sign() >= 0 && i.Less(num.Of(int64(len(known.Entries())))) {
		return interval.Point(known.Entries()[i.Low()])
	}
	return known.Within(string(path), p)
}

// tableOfElements returns the table that holder is the address of or, for a slice, the value of. It returns nil if there is none.
func (l *lowerer) tableOfElements(holder *term) *table.Table {
	if holder.kind == unknown && holder.isLoad() && holder.base != nil && l.shapeOf(holder).form == slice {
		holder = holder.base
	}
	return l.tableAt(holder)
}

// A tableRead is a load of an entry of a table.
type tableRead struct {
	at           point
	index, value linear.Expr
}

// orderEntries relates an entry that is read from an ascending table to the one that was read before it.
func (l *lowerer) orderEntries(element *ssa.IndexAddr, value linear.Expr, at point) {
	known := l.tableOfElements(l.term(element.X))
	if known == nil || known.Entries() == nil || !slices.IsSortedFunc(known.Entries(), num.Int.Cmp) {
		return
	}
	this := tableRead{at, l.value(element.Index), value}
	if last, ok := l.tableReads[known]; ok && l.dominates(last.at, at) {
		l.stateFact(at,
			linear.Clause{When: linear.Le(last.index, this.index), Then: linear.Le(last.value, value)},
			linear.Clause{When: linear.Le(this.index, last.index), Then: linear.Le(value, last.value)})
	}
	l.tableReads[known] = this
}
