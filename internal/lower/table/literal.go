package table

import (
	"go/ast"
	"go/constant"
	"go/types"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// Element is the step of a path that goes to any element. Each other step is the index of a field.
const Element = 0xff

type query struct {
	path string
	part cfa.Part
}

// Within returns the integers, or the lengths, that a path leads to. Only its first step may go into a slice.
func (t *Table) Within(path string, p cfa.Part) interval.Interval {
	if t.literal == nil || p != cfa.Value && p != cfa.Len {
		return interval.Top()
	}
	values, known := t.within[query{path, p}]
	if !known {
		if values = t.valuesIn(t.literal, path); values.IsBottom() {
			values = interval.Top()
		}
		if t.within == nil {
			t.within = map[query]interval.Interval{}
		}
		t.within[query{path, p}] = values
	}
	return values
}

func (t *Table) valuesIn(e ast.Expr, path string) interval.Interval {
	e = ast.Unparen(e)
	if value := t.info.Types[e].Value; value != nil && path == "" {
		return valueOrLength(value)
	}
	literal, ok := e.(*ast.CompositeLit)
	if !ok {
		return interval.Top()
	}
	var zero interval.Interval
	switch typ := t.info.TypeOf(literal).Underlying().(type) {
	case *types.Struct:
		if value := fieldOf(literal, typ, int(path[0])); value != nil {
			return t.valuesIn(value, path[1:])
		}
		return zero
	case *types.Array, *types.Slice:
		length := t.lengthOf(literal)
		if path == "" {
			return interval.Of(length, length)
		}
		values := interval.Bottom()
		if array, isArray := typ.(*types.Array); int64(len(literal.Elts)) < length || isArray && length < array.Len() {
			values = zero
		}
		for _, element := range literal.Elts {
			if keyed, ok := element.(*ast.KeyValueExpr); ok {
				element = keyed.Value
			}
			values = values.Join(t.valuesIn(element, path[1:]))
		}
		return values
	}
	return interval.Top()
}

func valueOrLength(value constant.Value) interval.Interval {
	if value.Kind() == constant.String {
		length := int64(len(constant.StringVal(value)))
		return interval.Of(length, length)
	}
	if n, ok := ssaquery.Integer(value); ok {
		return interval.Point(n)
	}
	return interval.Top()
}

// fieldOf returns what the literal of a struct gives field i, or nil.
func fieldOf(literal *ast.CompositeLit, s *types.Struct, i int) ast.Expr {
	for position, element := range literal.Elts {
		switch keyed, isKeyed := element.(*ast.KeyValueExpr); {
		case isKeyed && keyed.Key.(*ast.Ident).Name == s.Field(i).Name():
			return keyed.Value
		case !isKeyed && position == i:
			return element
		}
	}
	return nil
}

// lengthOf returns one more than the largest index in the literal of an array or slice.
func (t *Table) lengthOf(literal *ast.CompositeLit) (length int64) {
	var next int64
	for _, element := range literal.Elts {
		if keyed, ok := element.(*ast.KeyValueExpr); ok {
			next, _ = constant.Int64Val(constant.ToInt(t.info.Types[keyed.Key].Value))
		}
		next++
		length = max(length, next)
	}
	return length
}

// Entries returns the integers of a table that lists them one after another, or nil.
func (t *Table) Entries() []num.Int {
	if t.listed || t.literal == nil {
		return t.entries
	}
	t.listed = true
	switch t.info.TypeOf(t.literal).Underlying().(type) {
	case *types.Struct, *types.Map:
		return nil
	}
	var entries []num.Int
	for _, element := range t.literal.Elts {
		value := t.info.Types[element].Value
		if value == nil || value.Kind() != constant.Int {
			return nil
		}
		n, _ := ssaquery.Integer(value)
		entries = append(entries, n)
	}
	if array, ok := t.info.TypeOf(t.literal).Underlying().(*types.Array); !ok || array.Len() == int64(len(entries)) {
		t.entries = entries
	}
	return t.entries
}
