package generate

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

type intType struct {
	name   string
	bits   int // 0 for a type parameter
	signed bool
}

var (
	word  = intType{"int", strconv.IntSize, true}
	octet = intType{"uint8", 8, false}

	intTypes = []intType{
		word, octet, {"int8", 8, true}, {"Small", 8, true}, {"int16", 16, true}, {"uint16", 16, false}, {"int32", 32, true},
		{"uint32", 32, false}, {"int64", 64, true}, {"uint64", 64, false}, {"uint", word.bits, false}, {"uintptr", word.bits, false},
	}
)

func (g *generator) intType() intType {
	if g.oneIn(2) {
		return pick(g, word, word, word, octet)
	}
	return pick(g, intTypes...)
}

func intTypeNamed(name string) (intType, bool) {
	i := slices.IndexFunc(intTypes, func(t intType) bool { return t.name == name })
	return intTypes[max(i, 0)], i >= 0
}

// A variable is an integer that can be assigned to.
type variable struct {
	text string
	typ  intType
}

// A sequence is a variable that can be indexed.
type sequence struct {
	text, typ string
	elem      intType
	// size is the length of an array, or 0.
	size int
	// frozen says that it is only read.
	frozen bool
	// indexOnly says that its type set allows no slicing, and no constant index past 3.
	indexOnly bool
}

func (s sequence) length() string { return "len(" + s.text + ")" }
func (s sequence) isSlice() bool  { return strings.HasPrefix(s.typ, "[]") }

// reslices reports whether a slice of s can be assigned to it.
func (s sequence) reslices() bool { return s.size == 0 && !s.frozen && !s.indexOnly }

// A scope lists what a statement can use. A block restores it by assignment, since lists only grow.
type scope struct {
	ints      []variable
	sequences []sequence
	flags     []string
	// boxes lists expressions of type *Box, and pointers those of type *int.
	boxes, pointers []string
	// tests lists earlier comparisons, which are worth making again.
	tests     []comparison
	functions []*function
	// patterns lists the names of one regular expression with two groups.
	patterns []string
	// jumps lists the statements other than return that leave the block.
	jumps   []string
	results []string
}

// declare brings a variable of any type that the generator uses into scope.
func (g *generator) declare(name, typ string) {
	if t, ok := intTypeNamed(typ); ok {
		g.ints = append(g.ints, variable{name, t})
		return
	}
	switch typ {
	case "bool":
		g.flags = append(g.flags, name)
	case "error":
		g.flags = append(g.flags, "("+name+" == nil)")
	case "string", "[]byte":
		g.sequences = append(g.sequences, sequence{text: name, typ: typ, elem: octet})
	case "[]int":
		g.sequences = append(g.sequences, sequence{text: name, typ: typ, elem: word})
	case "*int":
		g.pointers, g.ints = append(g.pointers, name), append(g.ints, variable{"(*" + name + ")", word})
	case "*Box", "Box":
		if typ == "*Box" {
			g.boxes = append(g.boxes, name)
		} else {
			g.boxes = append(g.boxes, "(&"+name+")")
		}
		// Two fields of most boxes are the same, so that they often alias.
		g.declare(name+".N", "int")
		g.declare(name+".S", "[]int")
		g.declareField(name)
	default:
		s := sequence{text: name, typ: typ, elem: word}
		if _, err := fmt.Sscanf(typ, "[%d]int", &s.size); err != nil {
			panic("cannot declare a " + typ)
		}
		g.sequences = append(g.sequences, s)
	}
}

func (g *generator) declareField(box string) {
	field := pick(g, [2]string{"K", "uint8"}, [2]string{"T", "string"}, [2]string{"A", "[4]int"}, [2]string{"A[1]", "int"},
		[2]string{"In.N", "int"}, [2]string{"In.S", "[]int"}, [2]string{"Next.N", "int"}, [2]string{"Next.S", "[]int"})
	g.declare(box+"."+field[0], field[1])
}

// declareGeneric brings a variable of type T into scope.
func (g *generator) declareGeneric(name string, instances []string) {
	if _, ok := intTypeNamed(instances[0]); ok {
		g.ints = append(g.ints, variable{name, intType{name: "T"}})
		return
	}
	s := sequence{text: name, typ: "T", elem: word, indexOnly: slices.Contains(instances, "[4]int")}
	if instances[0] == "string" {
		s.elem = octet
	}
	g.sequences = append(g.sequences, s)
}

// define writes a short declaration, and mentions the variables so that their ranges are observed.
func (g *generator) define(value string, types ...string) []string {
	var names []string
	for _, typ := range types {
		names = append(names, g.name("v"))
		g.declare(names[len(names)-1], typ)
	}
	list := strings.Join(names, ", ")
	g.line("%s := %s\n%s_ = %s", list, value, strings.Repeat("_, ", len(names)-1), list)
	return names
}

// find picks one of the items that suit, if there is one.
func find[T any](g *generator, items []T, suits func(T) bool) (found T, ok bool) {
	items = slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !suits(item) })
	if len(items) == 0 {
		return found, false
	}
	return recent(g, items), true
}

// wordVariable picks an int. Every function has one.
func (g *generator) wordVariable() string {
	v, _ := find(g, g.ints, func(v variable) bool { return v.typ == word })
	return v.text
}

// resliceable picks a slice or string that can be assigned to. Every function has one.
func (g *generator) resliceable() sequence {
	s, _ := find(g, g.sequences, sequence.reslices)
	return s
}
