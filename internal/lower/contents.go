package lower

import (
	"go/types"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// read returns an operation that fetches a part of t from a table, if t is an element of a string or slice.
func (l *lowerer) read(t *term, p cfa.Part) (*cfa.Read, bool) {
	element := t
	if t.isLoad() {
		element = t.base
	}
	if !l.Contents || element == nil || element.index == nil || p == cfa.Table {
		return nil, false
	}
	sequence := element.base
	if form := l.shapeOf(sequence).form; form != text && form != slice {
		return nil, false
	}
	at := l.part(sequence, cfa.Address).Add(l.part(element.index, cfa.Value))
	// The element was unknown just after t's point, so the table is the one after it too.
	return &cfa.Read{Table: l.tableOf(sequence, t.at+1), Address: at, Column: p}, at.Valid()
}

// tableOf returns the table that holds the elements of a string or slice just before a point.
func (l *lowerer) tableOf(sequence *term, at point) linear.Expr {
	if l.shapeOf(sequence).form == text {
		return linear.Expr{}
	}
	return l.tableOfClass(elementThreats(sequence), at)
}

// elementThreats returns the writes that may change an element of a slice.
func elementThreats(sequence *term) effect.Set { return threatsToElements(typeset.Elem(sequence.typ)) }

// threatsToElements does the same for a type of element, which is nil if it is not known.
func threatsToElements(elem types.Type) effect.Set {
	if elem == nil {
		return effect.Everything()
	}
	return effect.Threats(effect.Element(), elem)
}

// tableOfClass returns the table of the elements with the given threats, just before a point.
func (l *lowerer) tableOfClass(threats effect.Set, at point) linear.Expr {
	return l.part(l.contentsOf(threats, at), cfa.Table)
}

// contentsOf returns a term that stands for all the memory with the given threats, just before a point.
func (l *lowerer) contentsOf(threats effect.Set, at point) *term {
	if l.elements[threats] == nil {
		if l.elements == nil {
			l.elements = map[effect.Set]*cell{}
		}
		l.elements[threats] = &cell{threats: threats}
	}
	return l.lookup(l.elements[threats], at)
}
