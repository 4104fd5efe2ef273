package lower

import (
	"go/types"
	"slices"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A form is what the lowering tracks of a type.
type form uint8

const (
	untracked form = iota
	integer        // with no machine type if that depends on a type argument
	boolean
	text
	slice // or a type parameter for strings and byte slices
	nilable
	aggregate
)

type shape struct {
	form    form
	machine num.Type
	maxLen  num.Int
	// values holds those of an integer, for all its type arguments.
	values interval.Interval
}

// sizes answers the questions that depend on the target.
type sizes struct {
	types.Sizes
	word    num.Type
	largest num.Int
	shapes  map[types.Type]shape
}

// newSizes takes the target's system and architecture as the go command names them, or "" for the roomiest.
func newSizes(s types.Sizes, goos, goarch string) *sizes {
	word := num.Type{Bits: uint8(8 * s.Sizeof(types.Typ[types.Int])), Signed: true}
	return &sizes{s, word, largestAllocation(word.Bits, goos, goarch), map[types.Type]shape{}}
}

// largestAllocation returns the most bytes that the runtime hands out at once.
func largestAllocation(wordBits uint8, goos, goarch string) num.Int {
	switch {
	case wordBits == 32 && (goarch == "mips" || goarch == "mipsle"):
		return num.Pow2(31).Plus(-1)
	case wordBits == 32:
		return num.Pow2(32).Plus(-1)
	case goarch == "wasm":
		return num.Pow2(32)
	case goos == "ios" && goarch == "arm64":
		return num.Pow2(40)
	}
	return num.Pow2(48)
}

// maxElements returns how many elements of the given size fit in the largest allocation.
func (s *sizes) maxElements(size int64) num.Int { return s.fitting(s.largest, size) }

func (s *sizes) fitting(bytes num.Int, size int64) num.Int {
	if size <= 0 {
		return s.word.Max()
	}
	return num.Min(bytes.FloorDiv(num.Of(size)), s.word.Max())
}

// sizeof returns the size of t, or -1 if a type argument decides it.
func (s *sizes) sizeof(t types.Type) int64 {
	if t == nil || !hasFixedSize(t) {
		return -1
	}
	return s.Sizeof(t)
}

func hasFixedSize(t types.Type) bool {
	if _, ok := types.Unalias(t).(*types.TypeParam); ok {
		return false
	}
	switch t := t.Underlying().(type) {
	case *types.Array:
		return hasFixedSize(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if !hasFixedSize(field.Type()) {
				return false
			}
		}
	}
	return true
}

func (s *sizes) shape(t types.Type) shape {
	if t == nil {
		return shape{}
	}
	found, ok := s.shapes[t]
	if !ok {
		found = s.classify(t)
		s.shapes[t] = found
	}
	return found
}

func (s *sizes) classify(t types.Type) shape {
	switch core := typeset.Core(t).(type) {
	case nil:
		return s.classifyMixed(typeset.Of(t))
	case *types.Basic:
		switch info := core.Info(); {
		case info&types.IsBoolean != 0:
			return shape{form: boolean}
		case info&types.IsString != 0:
			return shape{form: text, maxLen: s.maxElements(1)}
		case info&types.IsInteger != 0:
			machine := num.Type{Bits: uint8(8 * s.Sizeof(types.Default(core))), Signed: info&types.IsUnsigned == 0}
			return shape{form: integer, machine: machine, values: interval.OfType(machine)}
		case core.Kind() == types.UnsafePointer || core.Kind() == types.UntypedNil:
			return shape{form: nilable}
		}
	case *types.Slice:
		return shape{form: slice, maxLen: s.maxElements(s.sizeof(core.Elem()))}
	case *types.Pointer, *types.Map, *types.Chan, *types.Signature, *types.Interface:
		return shape{form: nilable}
	case *types.Struct, *types.Array:
		return shape{form: aggregate}
	}
	return shape{}
}

func (s *sizes) classifyMixed(members []types.Type) shape {
	all := func(forms ...form) bool {
		return members != nil && !slices.ContainsFunc(members, func(t types.Type) bool { return !slices.Contains(forms, s.classify(t).form) })
	}
	switch {
	case all(integer):
		values := interval.Bottom()
		for _, t := range members {
			values = values.Join(s.classify(t).values)
		}
		return shape{form: integer, values: values}
	case all(text, slice):
		return shape{form: slice, maxLen: s.word.Max()}
	}
	return shape{}
}

// variable describes the given part of a value of shape sh.
func (s *sizes) variable(sh shape, part cfa.Part) cfa.Variable {
	v := cfa.Variable{Part: part, Range: interval.Top()}
	switch {
	case part == cfa.Address || part == cfa.Table:
	case part == cfa.NonNil || part == cfa.Value && sh.form == boolean:
		v.Range = interval.Of(0, 1)
	case part == cfa.Value && sh.form != integer:
		v.Range = interval.New(num.Type{Bits: 64, Signed: true}.Min(), num.Type{Bits: 64}.Max())
	case part == cfa.Value:
		v.Type, v.Range = sh.machine, sh.values
	case sh.form == text || sh.form == slice:
		v.Type, v.Range = s.word, interval.New(num.Int{}, sh.maxLen)
	default:
		v.Type, v.Range = s.word, interval.New(num.Int{}, s.word.Max())
	}
	return v
}
