package verify

import (
	"fmt"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/typeset"
	"github.com/rangevet/rangevet/internal/verify/refine"
)

// A writer turns the values of a counterexample into Go expressions.
type writer struct {
	pkg    *types.Package
	sizes  types.Sizes
	values map[place]*refine.Value
	// used holds the fields that the code mentions. A pointer, map or function in one had better not be nil.
	used    map[*types.Var]bool
	imports map[string]string

	// unwritable says that an expression does not compile or is not the value.
	unwritable bool
	// hollow says that an expression has the right type, but its methods may not work.
	hollow bool
	// misfit says that a value does not fit the type argument that was chosen for it.
	misfit bool
}

const (
	// listed is the most elements that are written one by one.
	listed = 32
	// maxFilled is the longest path along which pointers are set without a reason.
	maxFilled = 5
)

func newWriter(pkg *types.Package, sizes types.Sizes) *writer {
	return &writer{pkg: pkg, sizes: sizes, values: map[place]*refine.Value{}, used: map[*types.Var]bool{}, imports: map[string]string{}}
}

func (w *writer) noteField(instr ssa.Instruction) {
	var whole types.Type
	var index int
	switch instr := instr.(type) {
	case *ssa.FieldAddr:
		whole, index = typeset.Elem(instr.X.Type()), instr.Field
	case *ssa.Field:
		whole, index = instr.X.Type(), instr.Field
	default:
		return
	}
	if s, ok := typeset.Core(whole).(*types.Struct); ok {
		w.used[s.Field(index).Origin()] = true
	}
}

// importName returns a name for an import that no declaration of pkg has, and that depends on nothing else.
func importName(pkg *types.Package, name string) string {
	for pkg.Scope().Lookup(name) != nil {
		name += "_"
	}
	return name
}

func (w *writer) use(path, name string) string {
	w.imports[path] = importName(w.pkg, name)
	return w.imports[path]
}

func (w *writer) typeName(t types.Type) string {
	w.unwritable = w.unwritable || !w.nameable(t)
	return types.TypeString(t, func(other *types.Package) string {
		if other == w.pkg {
			return ""
		}
		return w.use(other.Path(), other.Name())
	})
}

func (w *writer) nameable(t types.Type) bool {
	switch t := t.(type) {
	case interface {
		Obj() *types.TypeName
		TypeArgs() *types.TypeList
	}:
		from := t.Obj().Pkg()
		return isVisible(t.Obj(), w.pkg) && (from == nil || from == w.pkg || slices.Contains(w.pkg.Imports(), from)) &&
			!slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), func(arg types.Type) bool { return !w.nameable(arg) })
	case *types.Map:
		return w.nameable(t.Key()) && w.nameable(t.Elem())
	case interface{ Elem() types.Type }:
		return w.nameable(t.Elem())
	}
	return true
}

// operand is like at, but the result has type t and can take a selector.
func (w *writer) operand(t types.Type, at place) string {
	text := w.at(t, at)
	switch {
	case strings.HasPrefix(text, "&"):
		return "(" + text + ")"
	case strings.HasPrefix(text, w.typeName(t)+"{"):
		return text
	case isPointer(t):
		return "(" + w.typeName(t) + ")(" + text + ")"
	}
	return w.typeName(t) + "(" + text + ")"
}

// at writes the value of type t at a place.
func (w *writer) at(t types.Type, at place) string { return w.write(t, w.values[at], at) }

// matters reports whether the counterexample says anything of a place or of what lies beyond it.
func (w *writer) matters(at place) bool {
	for other, v := range w.values {
		if other.param == at.param && strings.HasPrefix(other.path, at.path) && len(v.Parts) > 0 {
			return true
		}
	}
	return false
}

// write writes v, which may be nil, as a value of type t. Its fields are those beyond at.
func (w *writer) write(t types.Type, v *refine.Value, at place) string {
	if v == nil {
		v = &refine.Value{}
	}
	set, decided := v.Parts[cfa.NonNil]
	if decided && set.Sign() == 0 {
		return "nil"
	}
	switch u := t.Underlying().(type) {
	case *types.Basic:
		return w.basic(u, v)
	case *types.Slice:
		return w.slice(t, u.Elem(), v)
	case *types.Struct:
		return w.typeName(t) + "{" + strings.Join(w.fields(u, at), ", ") + "}"
	case *types.Pointer:
		target := at.then(contract.Deref)
		// A type may lead back to itself.
		if len(at.path) > 2*maxFilled && !w.matters(at) {
			w.hollow = true
			return "nil"
		}
		if _, isStruct := u.Elem().Underlying().(*types.Struct); isStruct {
			return "&" + w.at(u.Elem(), target)
		}
		return "&[]" + w.typeName(u.Elem()) + "{" + w.at(u.Elem(), target) + "}[0]"
	case *types.Signature:
		return w.stub(u)
	case *types.Chan:
		w.unwritable = true // It would block.
		return "make(" + w.typeName(t) + ")"
	case *types.Interface:
		if w.hollow = true; !decided {
			return "nil"
		}
		return "struct{ " + w.embeddable(t) + " }{}"
	}
	return w.typeName(t) + "{}"
}

// embeddable returns a field whose methods make a struct satisfy the interface t.
func (w *writer) embeddable(t types.Type) string {
	if t.Underlying().(*types.Interface).Empty() {
		return ""
	}
	_, named := types.Unalias(t).(*types.Named)
	w.unwritable = w.unwritable || !named
	return w.typeName(t)
}

// stub writes a function that returns zeros.
func (w *writer) stub(sig *types.Signature) string {
	var params, results []string
	for param := range sig.Params().Variables() {
		params = append(params, w.typeName(param.Type()))
	}
	if sig.Variadic() {
		params[len(params)-1] = "..." + strings.TrimPrefix(params[len(params)-1], "[]")
	}
	for result := range sig.Results().Variables() {
		results = append(results, "_ "+w.typeName(result.Type()))
	}
	if len(results) == 0 {
		return "func(" + strings.Join(params, ", ") + ") {}"
	}
	return "func(" + strings.Join(params, ", ") + ") (" + strings.Join(results, ", ") + ") { return }"
}

func (w *writer) fields(s *types.Struct, at place) (fields []string) {
	for i := range s.NumFields() {
		field := s.Field(i)
		if !isVisible(field, w.pkg) {
			w.hollow = true
			continue
		}
		if i >= contract.Deref || !w.matters(at.then(i)) && !w.fills(field, at) {
			continue
		}
		if text := w.at(field.Type(), at.then(i)); !slices.Contains([]string{"0", `""`, "nil", "false"}, text) {
			fields = append(fields, field.Name()+": "+text)
		}
	}
	return fields
}

// fills reports whether a field that the counterexample leaves open needs a value all the same.
func (w *writer) fills(field *types.Var, at place) bool {
	switch field.Type().Underlying().(type) {
	case *types.Basic, *types.Slice, *types.Array:
		return false
	}
	if len(at.path) >= maxFilled || !w.nameable(field.Type()) {
		w.hollow = true
		return false
	}
	return w.used[field.Origin()]
}

func (w *writer) basic(t *types.Basic, v *refine.Value) string {
	n := v.Parts[cfa.Value]
	switch info := t.Info(); {
	case info&types.IsBoolean != 0:
		return strconv.FormatBool(n.Sign() != 0)
	case info&types.IsString != 0:
		w.misfit = w.misfit || size(v, cfa.Cap) > size(v, cfa.Len)
		return w.text(v)
	case t.Kind() == types.UnsafePointer:
		w.unwritable = true
		return "nil"
	}
	if t.Info()&types.IsInteger != 0 {
		machine := num.Type{Bits: uint8(8 * w.sizes.Sizeof(t)), Signed: t.Info()&types.IsUnsigned == 0}
		w.misfit = w.misfit || machine.Wrap(n) != n
	}
	if r := rune(n.Low()); t.Kind() == types.Byte && ' ' <= r && r <= '~' {
		return strconv.QuoteRune(r)
	}
	return n.String()
}

func size(v *refine.Value, p cfa.Part) int64 { return int64(v.Parts[p].Low()) }

// text writes a string, with a letter wherever any byte would do.
func (w *writer) text(v *refine.Value) string {
	var parts []string
	var run []byte
	flush := func() {
		if len(run) > 0 {
			parts, run = append(parts, strconv.Quote(string(run))), nil
		}
	}
	next := int64(0)
	for _, index := range append(slices.Sorted(maps.Keys(v.Elements)), size(v, cfa.Len)) {
		if gap := index - next; gap > listed {
			flush()
			parts = append(parts, fmt.Sprintf(`%s.Repeat("a", %d)`, w.use("strings", "strings"), gap))
		} else {
			run = append(run, strings.Repeat("a", int(gap))...)
		}
		if element := v.Elements[index]; element != nil {
			run, next = append(run, byte(size(element, cfa.Value))), index+1
		}
	}
	if flush(); len(parts) == 0 {
		return `""`
	}
	return strings.Join(parts, "+")
}

func (w *writer) slice(t, elem types.Type, v *refine.Value) string {
	length, capacity := size(v, cfa.Len), size(v, cfa.Cap)
	_, capacityMatters := v.Parts[cfa.Cap]
	if _, set := v.Parts[cfa.NonNil]; !set && length == 0 && capacity == 0 {
		return "nil"
	}
	name := w.typeName(t)
	_, plain := elem.Underlying().(*types.Basic)
	switch spare := capacity > length; {
	case len(v.Elements) == 0 && spare && (plain || length == 0):
		return fmt.Sprintf("make(%s, %d, %d)", name, length, capacity)
	case len(v.Elements) == 0 && plain && length > 1:
		return fmt.Sprintf("make(%s, %d)", name, length)
	case spare:
		return fmt.Sprintf("append(make(%s, 0, %d), %s{%s}...)", name, capacity, name, w.elements(elem, v))
	case len(v.Elements) > 0 && !capacityMatters && types.Identical(elem, types.Typ[types.Byte]):
		return name + "(" + w.text(v) + ")" // A conversion may round the capacity up.
	}
	return name + "{" + w.elements(elem, v) + "}"
}

// elements writes all the elements of a short slice, and of a long one those that matter and the last.
func (w *writer) elements(elem types.Type, v *refine.Value) string {
	length := size(v, cfa.Len)
	nowhere := place{param: -1, path: strings.Repeat(" ", maxFilled-2)}
	var items []string
	for i := range length {
		if length <= listed {
			items = append(items, w.write(elem, v.Elements[i], nowhere))
		} else if v.Elements[i] != nil || i == length-1 {
			items = append(items, fmt.Sprint(i, ": ", w.write(elem, v.Elements[i], nowhere)))
		}
	}
	return strings.Join(items, ", ")
}
