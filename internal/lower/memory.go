package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/escape"
	"github.com/rangevet/rangevet/internal/lower/footprint"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// memory holds what loads need to find their values.
type memory struct {
	contents  map[cellAt]*term
	escapes   map[*ssa.Alloc]point
	exposed   map[*ssa.Alloc]bool
	unordered []unorderedWriter
	// written holds all that the function may write.
	written effect.Set
	// elements holds, for each class of element, a cell that stands for all of them.
	elements map[effect.Set]*cell
	// maps does the same for the entries of maps, and private caches which of them never leave the function.
	maps    map[mapClass]*cell
	private map[ssa.Value]ssa.Value
	// fuel limits the search for stores, beyond which a load is simply unknown.
	fuel        int
	irreducible bool
	// defersUnseen says that deferred calls run just before each return, though no instruction shows it.
	defersUnseen bool
}

// fuelPerInstruction keeps the cost of all loads linear in the size of the function.
const fuelPerInstruction = 200

// A writer is an instruction that may write memory.
type writer struct {
	at     point
	writes effect.Set
	store  *ssa.Store // if it is one
	// object is the variable or allocation that a store certainly goes to, the private map that is written, or nil.
	object ssa.Value
}

// A cell is a place in memory that holds no struct or array.
type cell struct {
	addr    *term // nil if the cell stands for a whole class of elements
	typ     types.Type
	threats effect.Set
	object  ssa.Value
	// frozen says that only the stores that fill a new struct change it.
	frozen bool
	// sheltered says that unknown code cannot get at it.
	sheltered bool
	// ubiquitous says that it may lie in any allocation, shared or not.
	ubiquitous bool
	// birth is where the address becomes known. No earlier store is of any use.
	birth point
	// lastRead and lastValue remember the latest load, so the next one need not look further back.
	lastRead  point
	lastValue *term
}

type cellAt struct {
	cell *cell
	at   point
}

func (l *lowerer) findWriters() {
	l.contents, l.escapes = map[cellAt]*term{}, map[*ssa.Alloc]point{}
	l.defersUnseen = ssaquery.LacksRunDefers(l.SSA)
	if l.SSA.Recover != nil {
		l.written = effect.Everything()
	}
	l.fuel = fuelPerInstruction * len(l.blockAt)
	for _, index := range l.order.Nodes {
		b := &l.blocks[index]
		for _, pred := range b.Preds {
			if l.order.Index(pred.Index) >= l.order.Index(index) && !b.Dominates(pred) {
				l.irreducible = true
			}
		}
		for i, instr := range b.Instrs {
			if _, returns := instr.(*ssa.Return); returns && l.defersUnseen {
				b.writers = append(b.writers, writer{at: b.at(i) - 1, writes: effect.Everything()})
			}
			if writes := footprint.OfInstruction(instr, l.contractOf); writes != (effect.Set{}) {
				w := writer{at: b.at(i), writes: writes}
				if store, ok := instr.(*ssa.Store); ok {
					w.store, w.object = store, escape.ObjectOf(store.Addr)
				} else if m := ssaquery.WrittenMap(instr); m != nil {
					w.object = l.privateMap(m)
				}
				b.writers, l.written = append(b.writers, w), l.written.Union(writes)
				if n := l.pkg.Order.At(instr.Pos()); n != nil && w.store == nil {
					l.unordered = append(l.unordered, unorderedWriter{w, n, instr.Pos()})
				}
			}
		}
	}
}

// load returns the value of type typ that addr holds just before a point.
func (l *lowerer) load(addr *term, typ types.Type, at point) *term {
	if l.sizes.shape(typ).form == aggregate {
		return &term{kind: snapshot, at: at, typ: typ, base: addr}
	}
	if addr.cell == nil {
		addr.cell = l.newCell(addr, typ)
	}
	c := addr.cell
	t := l.lookup(c, at)
	c.lastRead, c.lastValue = at, t
	return t
}

func (l *lowerer) newCell(addr *term, typ types.Type) *cell {
	c := &cell{addr: addr, typ: typ, birth: addr.at}
	root := addr
	for root.kind == address {
		root = root.base
	}
	place := effect.Pointer()
	switch {
	case addr.kind == address && addr.index != nil:
		place = effect.Element()
	case addr.kind == address:
		if s, ok := typeset.Core(pointee(addr.base)).(*types.Struct); ok {
			place = effect.Field(s, addr.field)
		}
	}
	if v := root.computedBy(); v != nil {
		c.object = escape.ObjectOf(v)
		if global, ok := v.(*ssa.Global); ok && root == addr {
			place = effect.Global(global.Name())
		}
	}
	if alloc, ok := c.object.(*ssa.Alloc); ok && l.isExposed(alloc) || escape.IsReinterpreted(root.computedBy()) {
		c.threats = effect.Everything()
	} else if !l.neverWritten(root) {
		c.threats = effect.Threats(place, typ)
		if field, ok := l.fieldAt(addr); ok && l.Portable == nil && l.pkg.Census.Tracked(field) && typeset.Core(typ) != nil {
			c.threats, c.frozen = effect.ThreatsByName(place), l.pkg.Census.Frozen(field)
			c.sheltered = l.pkg.Census.Sheltered(field)
		}
	}
	return c
}

// pointee returns the type that the pointer t points to.
func pointee(t *term) types.Type {
	if t.kind == address {
		return t.typ
	}
	if elem := typeset.Elem(t.typ); elem != nil {
		return elem
	}
	return types.Typ[types.Invalid]
}

// lookup returns the value of c just before a point.
func (l *lowerer) lookup(c *cell, at point) *term {
	b := l.blockAt[at]
	if !l.written.Overlaps(&c.threats) {
		return l.initial(c)
	}
	floor, found := b.head, (*term)(nil)
	if c.lastValue != nil && c.lastRead > floor && c.lastRead <= at {
		floor, found = c.lastRead, c.lastValue
	}
	end, _ := slices.BinarySearchFunc(b.writers, at, func(w writer, at point) int { return int(w.at - at) })
	for i := end - 1; i >= 0 && b.writers[i].at >= floor && b.writers[i].at > c.birth; i-- {
		w := &b.writers[i]
		if l.fuel--; l.fuel < 0 {
			return l.unknownAt(c, w.at, cfa.Forgotten)
		}
		if !l.mayWrite(w, c) {
			continue
		}
		if w.store == nil || c.addr == nil {
			return l.unknownAt(c, w.at, cfa.Forgotten)
		}
		if stored, distinct := l.stored(w.store, c.addr); stored != nil {
			return stored
		} else if !distinct {
			return l.unknownAt(c, w.at, cfa.Forgotten)
		}
	}
	switch {
	case found != nil:
		return found
	case b.BasicBlock == l.SSA.Recover:
		return l.unknownAt(c, b.head, cfa.Forgotten)
	case l.blockAt[c.birth] == b:
		return l.initial(c)
	}
	return l.onEntry(c, b)
}

// onEntry returns the value of c at the head of b, which its birth strictly dominates.
func (l *lowerer) onEntry(c *cell, b *block) *term {
	key := cellAt{c, b.head}
	if t := l.contents[key]; t != nil {
		return t
	}
	if l.fuel -= len(b.Preds); l.fuel < 0 {
		return l.unknownAt(c, b.head, cfa.Forgotten)
	}
	operand := func(edge int) *term {
		pred := &l.blocks[b.Preds[edge].Index]
		return l.lookup(c, pred.at(len(pred.Instrs)-1))
	}
	var common *term
	agree := !l.order.IsHead(b.Index) || !l.irreducible && !l.writtenInLoop(c, b)
	for edge := 0; edge < len(b.Preds) && agree; edge++ {
		if !l.order.InLoop(b.Preds[edge].Index, b.Index) {
			t := operand(edge)
			common, agree = t, common == nil || common == t
		}
	}
	if !agree {
		common = &term{kind: merge, at: b.head, typ: c.typ, base: c.addr, step: step{field: loaded}, operand: operand}
	}
	l.contents[key] = common
	return common
}

func (l *lowerer) writtenInLoop(c *cell, head *block) bool {
	for _, index := range l.order.Loop(head.Index) {
		writers := l.blocks[index].writers
		if l.fuel -= 1 + len(writers); l.fuel < 0 {
			return true
		}
		for i := range writers {
			if l.mayWrite(&writers[i], c) {
				return true
			}
		}
	}
	return false
}

// mayWrite judges by types and allocations alone, so it needs no other value to be lowered.
func (l *lowerer) mayWrite(w *writer, c *cell) bool {
	switch {
	case !w.writes.Overlaps(&c.threats) || c.frozen && w.store == nil || c.sheltered && w.store == nil && !l.writesByName(w).Overlaps(&c.threats):
		return false
	case c.ubiquitous:
		return true
	case w.object != nil && c.object != nil:
		return w.object == c.object
	}
	switch object := c.object.(type) {
	case *ssa.Alloc:
		return w.at >= l.escapePoint(object)
	case *ssa.MakeMap:
		return false
	}
	switch object := w.object.(type) {
	case *ssa.MakeMap:
		return false
	case *ssa.Alloc:
		return w.at >= l.escapePoint(object) && !l.predates(c, object)
	case *ssa.MakeSlice:
		return !l.predates(c, object)
	}
	return true
}

// predates reports whether the address of c is from before an allocation, so that it cannot lead into it.
func (l *lowerer) predates(c *cell, allocation ssa.Instruction) bool {
	return c.addr != nil && c.birth <= l.place(allocation) && !l.irreducible
}

// stored returns the value that a store certainly leaves at addr, or else whether it certainly goes elsewhere.
func (l *lowerer) stored(store *ssa.Store, addr *term) (value *term, distinct bool) {
	// The linker's -X flag can replace the initial value of a string.
	if _, global := store.Addr.(*ssa.Global); global && l.SSA == l.pkg.SSA.Func("init") && l.sizes.shape(store.Val.Type()).form == text {
		return nil, false
	}
	// The other elements of a long literal need no terms.
	if element, ok := store.Addr.(*ssa.IndexAddr); ok && addr.kind == address && l.terms[element.X] == addr.base && l.symbols == nil {
		wanted, fixed := l.constantIndex(addr.index)
		if index, ok := element.Index.(*ssa.Const); ok && fixed {
			if n, _ := ssaquery.Integer(index.Value); n != wanted {
				return nil, true
			}
		}
	}
	target := l.term(store.Addr)
	var path []*term
	for a := addr; a != target; a = a.base {
		if a.kind != address {
			return nil, l.distinct(addr, target)
		}
		path = append(path, a)
	}
	value = l.term(store.Val)
	for _, a := range slices.Backward(path) {
		if l.shapeOf(value).form != aggregate {
			return nil, false
		}
		value = l.member(value, a.step, a.typ)
	}
	return value, false
}

// distinct reports whether two addresses lead through different fields or constant indices of one base.
func (l *lowerer) distinct(a, b *term) bool {
	for x := a; x.kind == address; x = x.base {
		for y := b; y.kind == address; y = y.base {
			if x.base == y.base {
				_, xFixed := l.constantIndex(x.index)
				_, yFixed := l.constantIndex(y.index)
				return x != y && (x.index == nil && y.index == nil || xFixed && yFixed)
			}
		}
	}
	return false
}

// initial returns the value of c where its address becomes known.
func (l *lowerer) initial(c *cell) *term {
	if c.object != nil && l.pointOf(c.object) == c.birth {
		switch c.object.(type) {
		case *ssa.Alloc, *ssa.MakeSlice:
			return l.contentsAt(c, c.birth, term{kind: zero, typ: c.typ})
		}
	}
	source := cfa.Memory
	for a := c.addr; a != nil && source == cfa.Memory; a = a.base {
		switch {
		case a.index != nil:
			source = cfa.Element
		case a.kind != address && a.at != prologue:
			source = cfa.Forgotten
		}
	}
	return l.unknownAt(c, c.birth, source)
}

func (l *lowerer) unknownAt(c *cell, at point, source cfa.Source) *term {
	return l.contentsAt(c, at, term{kind: unknown, source: source, at: at, typ: c.typ, base: c.addr, step: step{field: loaded}})
}

func (l *lowerer) contentsAt(c *cell, at point, fresh term) *term {
	key := cellAt{c, -at - 1} // apart from the entries of onEntry
	t := l.contents[key]
	if t == nil {
		t = new(fresh)
		l.contents[key] = t
	}
	return t
}
