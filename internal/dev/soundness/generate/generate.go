// Package generate writes random Go programs whose guards lie close to what their checks need.
//
// A program is a list of units. A unit depends on its seed alone, and holds one
// exported function, named F and the seed, with the helpers and globals that only it uses.
// An even seed gives free-form code. An odd seed gives a scene: code that is right, or has exactly one flaw.
//
// Functions may loop forever, but allocate little.
package generate

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
)

const prelude = `package subject

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"math/bits"
	"math/rand"
	"regexp"
	"runtime"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode/utf8"
)

var _, _, _, _, _, _, _, _ = bytes.Index, binary.Uvarint, bits.Len, slices.Max[[]int], sort.Search, strconv.Itoa, strings.Index, utf8.RuneLen
var _, _, _, _, _, _, _ = bufio.NewReader, json.Valid, fmt.Sprint, io.ReadFull, maps.Clone[map[int]int], math.NaN, rand.New

var errBad = errors.New("bad")

type (
	Small int8
	Inner struct {
		N int
		S []int
	}
	Box struct {
		N    int
		K    uint8
		S    []int
		T    string
		A    [4]int
		In   Inner
		Next *Box
	}
	// A *Box converts to a *Twin.
	Twin    Box
	Resizer interface{ Resize(int) }
	InnerRef = *Inner
	Ordered = cmp.Ordered
)

func (b *Box) Resize(n int) { b.N, b.S = n, b.S[:len(b.S)/2] }
func (b *Box) Size() int    { return len(b.S) }
func (b *Box) Has(i int) bool { return 0 <= i && i < len(b.S) }

func (in *Inner) Set(n int) { in.N = n }
func (in InnerRef) Bump()    { in.N++ }

func same(n int) int { return n }

// quit stands in for os.Exit.
func quit() { runtime.Goexit() }

func quitIf(c bool) {
	if c {
		quit()
	}
}

func once(yield func() bool) { yield() }

var _ *regexp.Regexp

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := 0; i < n && yield(i); i++ {
		}
	}
}
`

// Program returns a file with the units of count seeds, from first on.
func Program(first uint64, count int) []byte {
	out := bytes.NewBufferString(prelude)
	for seed := first; seed < first+uint64(count); seed++ {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), out: out, seed: seed}
		if seed%2 == 0 {
			g.unit()
		} else {
			g.scene()
		}
	}
	return out.Bytes()
}

type generator struct {
	*rand.Rand
	out  *bytes.Buffer
	seed uint64
	// names counts the names handed out in the unit.
	names int
	// budget is the number of statements that the function may still grow by.
	budget int
	// memory says whether the unit uses pointers and globals. Without them, more witnesses consist of parameters.
	memory bool
	scope
}

func (g *generator) line(format string, args ...any) { fmt.Fprintf(g.out, format+"\n", args...) }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) global(prefix string) string { return fmt.Sprintf("%s_%d", g.name(prefix), g.seed) }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// recent picks with a bias to the end, so that neighbouring statements work on the same values.
func recent[T any](g *generator, choices []T) T {
	if g.oneIn(2) {
		choices = choices[max(0, len(choices)-3):]
	}
	return pick(g, choices...)
}

func (g *generator) unit() {
	g.line("")
	if g.memory = g.oneIn(2); g.memory && g.oneIn(2) {
		count, items := g.global("count"), g.global("items")
		g.line("var %s, %s = 1, []int{1, 2, 3}", count, items)
		g.ints, g.sequences = append(g.ints, variable{count, word}), append(g.sequences, sequence{text: items, typ: "[]int", elem: word})
	}
	if g.oneIn(6) {
		g.table()
	}
	if g.oneIn(25) {
		g.pattern()
	}
	for range pick(g, 0, 0, 0, 0, 1, 1, 1, 2) {
		g.helper()
	}
	f := &function{name: fmt.Sprint("F", g.seed), params: []string{"int", "[]int"}}
	for range 1 + g.IntN(4) {
		f.params = append(f.params, g.parameterType())
	}
	if g.memory {
		f.params = append(f.params, pick(g, []string{"*Box"}, []string{"*Box", "*Box"}, []string{"*Box", "*int"}, []string{"*int", "*int"})...)
	}
	g.function(f, "", 2+g.IntN(5))
}

// table declares an array or slice that is usually never written.
func (g *generator) table() {
	name, size, elem := g.global("table"), 2+g.IntN(7), pick(g, word, octet)
	var items []string
	for range 1 + g.IntN(size) {
		items = append(items, fmt.Sprint(1+g.IntN(size)))
	}
	s := sequence{text: name, typ: "[]" + elem.name, elem: elem, frozen: !g.oneIn(4)}
	if g.oneIn(2) {
		s.typ, s.size = fmt.Sprintf("[%d]%s", size, elem.name), size
	}
	g.line("var %s = %s{%s}", name, s.typ, strings.Join(items, ", "))
	g.sequences = append(g.sequences, s)
}

func (g *generator) parameterType() string {
	if g.oneIn(3) {
		return pick(g, "string", "string", "[]byte", "[]int", "bool")
	}
	return g.intType().name
}

// A function is one that later code may call.
type function struct {
	name   string
	params []string
	// instances lists the types that a type parameter T may stand for.
	instances []string
	results   []string
	// method says that the first parameter is the receiver.
	method bool
}

// constraints lists type sets, each as the types that the callers use.
var constraints = [...][]string{
	{"int8", "int"}, {"uint8", "int64"}, {"uint16", "uint32", "uint64"}, {"int32"}, {"uint8"},
	{"string", "[]byte"}, {"[]int"}, {"[]int", "[4]int"},
}

// constraint writes a type set, sometimes as what is left of a wider one.
func (g *generator) constraint(instances []string) string {
	union := "~" + strings.Join(instances, " | ~")
	if _, integers := intTypeNamed(instances[0]); !integers || g.oneIn(2) {
		return union
	}
	return fmt.Sprintf(pick(g, "interface{ Ordered; %s }", "interface{ %s; Ordered }", "interface{ %[1]s | ~string; %[1]s | ~float64 }", "interface{ comparable; %s | ~[]int }"), union)
}

func (g *generator) helper() {
	f := &function{name: g.global("helper"), params: []string{"int", pick(g, "[]int", "[]int", "string", "[]byte")}}
	f.results = pick(g, nil, []string{"int"}, []string{"int"}, []string{g.intType().name}, []string{"bool"}, []string{"[]int"}, []string{"int", "bool"}, []string{"int", "error"})
	typeParams := ""
	switch {
	case g.oneIn(3):
		f.instances = pick(g, constraints[:]...)
		f.params, typeParams = append(f.params, "T"), "[T "+g.constraint(f.instances)+"]"
	case g.memory && !g.oneIn(3):
		f.params, f.method = append([]string{"*Box"}, f.params...), g.oneIn(2)
	case g.oneIn(2):
		f.params = append(f.params, g.parameterType())
	}
	recursive := g.oneIn(6)
	if recursive {
		g.functions = append(g.functions, f)
	}
	if g.function(f, typeParams, 1+g.IntN(3)); !recursive {
		g.functions = append(g.functions, f)
	}
}

func (g *generator) function(f *function, typeParams string, size int) {
	outer := g.scope
	var params []string
	for _, typ := range f.params {
		name := g.name("p")
		params = append(params, name+" "+typ)
		if typ == "T" {
			g.declareGeneric(name, f.instances)
		} else {
			g.declare(name, typ)
		}
	}
	receiver := ""
	if f.method {
		receiver, params = "("+params[0]+") ", params[1:]
	}
	g.budget = size
	g.body(fmt.Sprintf("func %s%s%s(%s)", receiver, f.name, typeParams, strings.Join(params, ", ")), f.results, size, "")
	g.scope = outer
}

// body writes a function or a function literal, whose parameters are in scope.
func (g *generator) body(signature string, results []string, size int, after string) {
	outer := g.scope
	g.results, g.jumps = results, nil
	named := len(results) > 0 && g.oneIn(3)
	var list []string
	for _, typ := range results {
		name := "_"
		if named {
			name = g.name("r")
			g.declare(name, typ)
		}
		list = append(list, name+" "+typ)
	}
	g.line("%s (%s) {", signature, strings.Join(list, ", "))
	if named && g.oneIn(2) {
		g.deferred()
	}
	if len(g.functions) > 0 && g.oneIn(2) {
		g.call()
	}
	if v, generic := find(g, g.ints, func(v variable) bool { return v.typ.bits == 0 }); generic && g.oneIn(2) {
		g.shiftBy(v)
	}
	if len(g.patterns) > 0 {
		g.match()
	}
	if g.oneIn(8) {
		g.halt()
	}
	g.statements(size)
	if g.oneIn(3) {
		g.access(recent(g, g.sequences), g.index())
	} else if g.oneIn(4) {
		g.line("_ = %s[%d]", g.resliceable().text, g.IntN(4))
	}
	g.line("%s\n}%s", g.returning(), after)
	g.scope = outer
}
