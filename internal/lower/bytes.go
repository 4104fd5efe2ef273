package lower

import (
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/linear"
)

// The lengths up to which operations on text are exact about its bytes.
const (
	comparedBytes = 4
	copiedBytes   = 8
	searchedBytes = 12
	constantBytes = 16
	lookupBytes   = 256
)

// byteFacts adds facts about the bytes of strings at one point. The invariants have no use for them.
type byteFacts struct {
	*lowerer
	// at is where the facts go. They are about memory as it is just before instr.
	at, instr point
}

// spellOutTextOperations ties ranges over strings, comparisons and searches to the bytes that they look at.
func (l *lowerer) spellOutTextOperations() {
	for _, index := range l.order.Nodes {
		for _, instr := range l.blocks[index].Instrs {
			s := byteFacts{l, l.place(instr), l.place(instr)}
			switch instr := instr.(type) {
			case *ssa.Next:
				if instr.IsString && l.sizes.shape(instr.Iter.(*ssa.Range).X.Type()).form == text {
					s.next(instr)
				}
			case *ssa.BinOp:
				if l.sizes.shape(instr.X.Type()).form == text && (instr.Op == token.EQL || instr.Op == token.NEQ) {
					s.compare(instr)
				}
			case *ssa.Call:
				byteFacts{l, s.at - 1, s.instr}.search(instr)
			}
		}
	}
}

// spellOutTextValues gives contents to the constants, conversions and concatenations whose bytes are read.
func (l *lowerer) spellOutTextValues() {
	for i, placed := range l.ops {
		if read, ok := placed.op.(*cfa.Read); ok {
			l.ops[i].op = l.lookUp(read)
		}
	}
	// A conversion may ask for the address of a constant, so the list grows.
	for v := 0; v < len(l.origins); v++ {
		t := l.origins[v]
		if l.Vars[v].Part != cfa.Address || l.Vars[v].Source != cfa.Opaque {
			continue
		}
		s := byteFacts{l, t.at, t.at}
		switch value := t.computedBy().(type) {
		case *ssa.Const:
			if literal, ok := l.constantText(value); ok && len(literal) <= constantBytes {
				l.assume(t.at, isSet(l.match(t, value, literal, cfa.Whole, token.NoPos)))
			}
		case *ssa.Convert:
			if unitOf(value.Type()) == bytes && unitOf(value.X.Type()) == bytes && !l.copiesAtUnknownTime(value) {
				s.copied(value, linear.Expr{}, value.X)
			}
		case *ssa.BinOp:
			if l.shapeOf(t).form == text {
				s.copied(value, linear.Expr{}, value.X)
				s.copied(value, l.partOf(value.X, cfa.Len), value.Y)
			}
		}
	}
}

// copied says that the first bytes of src are in dst, from an offset on.
func (s byteFacts) copied(dst ssa.Value, offset linear.Expr, src ssa.Value) {
	for i := range int64(copiedBytes) {
		index := linear.Int(i)
		s.state(linear.Clause{When: linear.Lt(index, s.partOf(src, cfa.Len)), Then: linear.Eq(s.byteOf(dst, offset.Add(index)), s.byteOf(src, index))})
	}
}

// lookUp replaces a read from a constant string by its cases, which a solver takes faster than a table.
func (l *lowerer) lookUp(read *cfa.Read) cfa.Op {
	t := l.origins[read.Dst]
	if t.index == nil {
		return read
	}
	c, ok := t.base.computedBy().(*ssa.Const)
	if !ok {
		return read
	}
	literal, ok := l.constantText(c)
	if !ok || len(literal) > lookupBytes {
		return read
	}
	op, index := &cfa.Call{Name: "bytes", Library: true, Results: []linear.Var{read.Dst}}, l.part(t.index, cfa.Value)
	for i, b := range []byte(literal) {
		op.Ensures = append(op.Ensures, linear.Clause{When: linear.Eq(index, linear.Int(int64(i))), Then: linear.Eq(linear.Of(read.Dst), linear.Int(int64(b)))})
	}
	return op
}

func isSet(flag linear.Expr) linear.Cond { return linear.Le(linear.Int(1), flag) }

func (s byteFacts) helper(kind types.BasicKind) linear.Var {
	return s.newVar(&term{kind: computed, at: s.at, typ: types.Typ[kind]}, cfa.Value, cfa.Computed)
}

func (s byteFacts) byteOf(sequence ssa.Value, index linear.Expr) linear.Expr {
	t := s.term(sequence)
	read := &cfa.Read{Table: s.tableOf(t, s.instr), Address: s.part(t, cfa.Address).Add(index), Dst: s.helper(types.Uint8)}
	s.emit(s.at, read)
	return linear.Of(read.Dst)
}

// all returns the conjunction of up to linear.MaxTerms conditions.
func (s byteFacts) all(conds ...linear.Cond) linear.Expr {
	var count linear.Expr
	for _, c := range conds {
		count = count.Add(s.flag(c))
	}
	return s.flag(linear.Le(linear.Int(int64(len(conds))), count))
}

func (s byteFacts) flag(c linear.Cond) linear.Expr {
	test := &cfa.Test{Dst: s.helper(types.Bool), Cond: c}
	s.emit(s.at, test)
	return linear.Of(test.Dst)
}

func (s byteFacts) between(lo int64, x linear.Expr, hi int64) linear.Cond {
	return isSet(s.all(linear.Le(linear.Int(lo), x), linear.Le(x, linear.Int(hi))))
}

// state emits facts, as the promises of a call with no effect.
func (s byteFacts) state(facts ...linear.Clause) *cfa.Call {
	op := &cfa.Call{Name: "bytes", Library: true, Ensures: slices.DeleteFunc(facts, func(c linear.Clause) bool { return !c.Valid() })}
	s.emit(s.at, op)
	return op
}

func (s byteFacts) compare(test *ssa.BinOp) {
	equal, lowered := s.term(test).lookup(cfa.Value)
	if other, _ := s.textOperands(test); !lowered || other != nil {
		return
	}
	if test.Op == token.NEQ {
		equal = linear.Int(1).Sub(equal)
	}
	length := s.partOf(test.X, cfa.Len)
	var differences linear.Expr
	for i := range int64(comparedBytes) {
		index := linear.Int(i)
		differences = differences.Add(s.all(linear.Lt(index, length), linear.Ne(s.byteOf(test.X, index), s.byteOf(test.Y, index))))
	}
	same := s.all(linear.Eq(length, s.partOf(test.Y, cfa.Len)), linear.Le(length, linear.Int(comparedBytes)), isSet(differences).Not())
	s.state(linear.Clause{When: isSet(differences), Then: isSet(equal).Not()}, linear.Clause{When: isSet(same), Then: isSet(equal)})
}

// located says that a needle starts at the index which a search returns, so that two searches cannot find different bytes there.
func (s byteFacts) located(call *ssa.Call, needle string) {
	if index, used := s.term(call).lookup(cfa.Value); used && needle != "" && needle[0] < utf8.RuneSelf {
		s.state(linear.Clause{When: nonNegative(index), Then: linear.Eq(s.byteOf(call.Call.Args[0], index), linear.Int(int64(needle[0])))})
	}
}

// search adds to the contract of a library function that looks for one constant byte. The byteFacts is just before the call.
func (s byteFacts) search(call *ssa.Call) {
	op := s.calls[call]
	needle := s.needles[op]
	if len(needle) != 1 || needle[0] >= utf8.RuneSelf {
		return
	}
	found, lowered := s.term(call).lookup(cfa.Value)
	from, name, _ := strings.Cut(ssaquery.QualifiedName(ssaquery.Callee(call.Common())), ".")
	name = strings.TrimSuffix(strings.TrimSuffix(name, "Byte"), "Rune")
	if !lowered || from != "strings" && from != "bytes" || name != "Index" && name != "LastIndex" && name != "Contains" {
		return
	}
	haystack := call.Call.Args[0]
	length := s.partOf(haystack, cfa.Len)
	var seen linear.Expr
	for i := range int64(searchedBytes) {
		index := linear.Int(i)
		hit := s.all(linear.Lt(index, length), linear.Eq(s.byteOf(haystack, index), linear.Int(int64(needle[0]))))
		if name == "Contains" {
			seen = s.flag(isSet(seen.Add(hit)))
			continue
		}
		op.Ensures = append(op.Ensures, linear.Clause{When: linear.Eq(found, index), Then: isSet(hit)})
		if name == "LastIndex" {
			op.Ensures = append(op.Ensures, linear.Clause{When: isSet(hit), Then: linear.Le(index, found)})
		} else {
			op.Ensures = append(op.Ensures, linear.Clause{When: isSet(hit), Then: linear.Le(found, index)}, linear.Clause{When: isSet(hit), Then: nonNegative(found)})
		}
	}
	if name == "Contains" {
		absent := s.all(isSet(seen).Not(), linear.Le(length, linear.Int(searchedBytes)))
		op.Ensures = append(op.Ensures, linear.Clause{When: isSet(seen), Then: isSet(found)}, linear.Clause{When: isSet(absent), Then: isSet(found).Not()})
	}
}

// next decodes UTF-8 at a position that each step of a range over a string moves on.
func (s byteFacts) next(next *ssa.Next) {
	member := func(i int, kind types.BasicKind) linear.Expr {
		return s.part(s.derive(s.term(next), result, step{field: i}, types.Typ[kind]), cfa.Value)
	}
	more, index, r := isSet(member(0, types.Bool)), member(1, types.Int), member(2, types.Rune)
	iterator := next.Iter.(*ssa.Range)
	positionVar, widthVar := s.helper(types.Int), s.helper(types.Uint8)
	position, width, length := linear.Of(positionVar), linear.Of(widthVar), s.partOf(iterator.X, cfa.Len)
	s.emit(s.place(iterator), &cfa.Assign{Dst: positionVar})

	inside := linear.Lt(position, length)
	facts := []linear.Clause{{When: inside, Then: more}, {When: more, Then: inside}, {When: more, Then: linear.Eq(index, position)}}
	decodes := func(when linear.Cond, value linear.Expr, size int64) {
		facts = append(facts, linear.Clause{When: when, Then: linear.Eq(r, value)}, linear.Clause{When: when, Then: linear.Eq(width, linear.Int(size))})
	}
	code := s.byteOf(iterator.X, position)
	valid := s.flag(linear.Lt(code, linear.Int(utf8.RuneSelf)))
	decodes(isSet(valid), code, 1)
	continued := inside
	for i, form := range [...]struct{ marker, lo, hi int64 }{{0xC0, 0x80, 0x7FF}, {0xE0, 0x800, 0xFFFF}, {0xF0, 0x10000, unicode.MaxRune}} {
		extra := int64(i + 1)
		b := s.byteOf(iterator.X, position.Plus(extra))
		continued = isSet(s.all(continued, linear.Lt(position.Plus(extra), length), s.between(0x80, b, 0xBF)))
		code = code.Scale(64).Add(b.Plus(-0x80))
		value := code.Plus(-form.marker << (6 * extra))
		ok := s.all(continued, s.between(form.lo, value, form.hi), s.between(0xD800, value, 0xDFFF).Not())
		decodes(isSet(ok), value, extra+1)
		valid = valid.Add(ok)
	}
	decodes(isSet(valid).Not(), linear.Int(utf8.RuneError), 1)
	op := s.state(facts...)
	op.Results = []linear.Var{widthVar}
	s.emit(s.at, &cfa.Assign{Dst: positionVar, X: position.Add(width)})
}
