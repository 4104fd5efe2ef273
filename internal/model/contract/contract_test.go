package contract

import (
	"flag"
	"maps"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/effect"
	"github.com/rangevet/rangevet/internal/model/linear"
)

const trials = 800

// unreachable lists the functions that no other package can call.
var unreachable = []string{
	"crypto/internal/constanttime.boolToUint8", "hash/maphash.escapeForHash", "internal/abi.EscapeNonString",
	"internal/bytealg.IndexByte", "internal/bytealg.IndexByteString", "internal/bytealg.MakeNoZero", "internal/stringslite.Index",
	"runtime.fatal", "runtime.throw",
}

func TestAgainstTheLibrary(t *testing.T) {
	defer func(saved *flag.FlagSet) { flag.CommandLine = saved }(flag.CommandLine)
	functions := realFunctions(t)
	for _, name := range slices.Sorted(maps.Keys(index())) {
		switch f, ok := functions[name]; {
		case ok:
			t.Run(name, func(t *testing.T) { checkFunction(t, Library(name), reflect.ValueOf(f)) })
		case haltingCalls[name] == nil && !slices.Contains(unreachable, name):
			t.Errorf("%s has a contract that nothing tests", name)
		}
	}
	for name := range functions {
		if Library(name) == nil {
			t.Errorf("%s has no contract", name)
		}
	}
}

func TestNoFunctionHasTwoEntries(t *testing.T) {
	seen := map[string]bool{}
	for _, e := range table() {
		for _, name := range e.functions() {
			if seen[name] {
				t.Errorf("%s has two entries", name)
			}
			seen[name] = true
		}
	}
}

// An entry for the method of an interface is an assumption about all code, so each must be a documented one.
func TestInterfaceMethods(t *testing.T) {
	for name, f := range realFunctions(t) {
		isAbstract := false
		if signature := reflect.TypeOf(f); signature.NumIn() > 0 {
			receiver := signature.In(0)
			isAbstract = receiver.Kind() == reflect.Interface && strings.HasPrefix(name, receiver.PkgPath()+"."+receiver.Name()+".")
		}
		isAssumed := name == "io.Reader.Read" || name == "io.ReaderAt.ReadAt" || strings.HasPrefix(name, "encoding/binary.ByteOrder.")
		if isAbstract != isAssumed {
			t.Errorf("%s is the method of an interface: %t, and is assumed of all code: %t", name, isAbstract, isAssumed)
		}
		if c := Library(name); isAbstract && (c.Halts != cfa.Unseen || !c.Recovers || !writesEverything(c)) {
			t.Errorf("%s runs unknown code, and has the contract %+v", name, c)
		}
	}
}

func writesEverything(c *Contract) bool { return c.Writes == effect.Everything() }

// An examination tries one contract on many calls, and notes which parts of it they put to the test.
type examination struct {
	*testing.T
	*Contract
	applied  map[linear.Clause]bool
	broken   map[linear.Cond]bool
	occurred map[int]bool // by the index of the outcome
}

func checkFunction(t *testing.T, c *Contract, f reflect.Value) {
	for in := range f.Type().Ins() {
		if in.Kind() == reflect.Interface && !writesEverything(c) {
			t.Errorf("it takes a %s, whose methods may write anything", in)
		}
	}
	e := examination{t, c, map[linear.Clause]bool{}, map[linear.Cond]bool{}, map[int]bool{}}
	g, returns := generator{rand.New(rand.NewPCG(1, 2))}, 0
	for range trials {
		if e.try(f, newCall(c, f.Type(), g)) {
			returns++
		}
	}
	if returns < trials/50 || c.NoReturn {
		t.Errorf("%d calls returned, and NoReturn is %t", returns, c.NoReturn)
	}
	for _, clause := range slices.Concat(c.Ensures, c.EnsuresGiven, c.Passes, c.Each) {
		if !e.applied[clause] {
			t.Errorf("no call tests %s", c.format(clause))
		}
	}
	for _, r := range c.Requires {
		if !e.broken[r.Cond] {
			t.Errorf("no call breaks %s, so nothing shows that it is necessary", c.format(linear.Clause{Then: r.Cond}))
		}
	}
	for i, o := range c.Outcomes {
		if !e.occurred[i] {
			t.Errorf("the outcome %q never occurs", o.Gives)
		}
	}
}

// try makes a call and reports whether it returned.
func (e examination) try(f reflect.Value, this *call) bool {
	var required []linear.Clause
	for _, r := range e.Requires {
		required = append(required, linear.Clause{Then: r.Cond})
		e.broken[r.Cond] = e.broken[r.Cond] || !this.holds(r.Cond)
	}
	args, targets := describe(this.args), ""
	if !writesEverything(e.Contract) {
		targets = describeTargets(this.args)
	}
	this.watch(func(index int, passed []reflect.Value) { e.checkCallback(this, args, index, passed) })
	if !this.invoke(f) {
		return false
	}
	this.read(this.results, func(s Slot) bool { return s.Result && s.Depth == 0 })
	clauses := slices.Concat(required, e.Ensures)
	if this.holds(e.Given) {
		clauses = append(clauses, e.EnsuresGiven...)
	}
	e.checkClauses(this, clauses, args, "returns", this.results)
	if e.Each != nil {
		e.checkElements(this, args, this.results[0], 1)
	}
	if !writesEverything(e.Contract) {
		if !e.WritesElements && describe(this.args) != args {
			e.Fatalf("%s became %s", args, describe(this.args))
		}
		if describeTargets(this.args) != targets {
			e.Fatalf("%s became %s", targets, describeTargets(this.args))
		}
	}
	if !placesNeedle(this) {
		e.Fatalf("%s returns %s, which misplaces the needle", args, describe(this.results))
	}
	for i, o := range e.Outcomes {
		e.occurred[i] = e.occurred[i] || !slices.ContainsFunc(o.Conds, func(c linear.Cond) bool { return !this.holds(c) })
	}
	return true
}

func (e examination) checkClauses(this *call, clauses []linear.Clause, args, verb string, values []reflect.Value) {
	for _, clause := range clauses {
		if !this.applies(clause) {
			continue
		}
		if e.applied[clause] = true; !this.holds(clause.Then) {
			e.Fatalf("%s %s %s, against %s", args, verb, describe(values), e.format(clause))
		}
	}
}

func (e examination) checkElements(this *call, args string, list reflect.Value, depth int) {
	for i := range list.Len() {
		element := list.Index(i)
		this.read([]reflect.Value{element}, func(s Slot) bool { return s.Depth == depth })
		e.checkClauses(this, e.Each, args, "returns", this.results)
		switch {
		case element.Kind() == reflect.Slice && element.Type() != reflect.TypeFor[[]byte]():
			e.checkElements(this, args, element, depth+1)
		case e.Spans && i%2 == 1 && (element.Int() < list.Index(i-1).Int() || list.Index(0).Int() < 0):
			e.Fatalf("%s returns %s, which are no spans", args, describe(this.results))
		}
	}
}

func (e examination) checkCallback(this *call, args string, index int, passed []reflect.Value) {
	if !e.CallsBack && !writesEverything(e.Contract) {
		e.Fatalf("%s calls argument %d", args, index)
	}
	if index != e.Callback-1 {
		return
	}
	this.read(passed, func(s Slot) bool { return s.Passed })
	e.checkClauses(this, e.Passes, args, "passes", passed)
	if e.PassesMatch {
		matches := this.args[0].Interface().(*regexp.Regexp).FindAllString(asString(this.args[1]), -1)
		if !slices.Contains(matches, asString(passed[0])) {
			e.Fatalf("%s passes %s, which is no match", args, describe(passed))
		}
	}
}

// placesNeedle reports whether a result that says where the needle is has it right. A needle that is not ASCII has no one spelling.
func placesNeedle(c *call) bool {
	if !c.Locates && c.Affix == cfa.Whole {
		return true
	}
	text, needle := asString(c.args[0]), asString(c.args[c.Needle-1])
	switch c.Affix {
	case cfa.Prefix:
		return c.results[0].Bool() == strings.HasPrefix(text, needle)
	case cfa.Suffix:
		return c.results[0].Bool() == strings.HasSuffix(text, needle)
	}
	i := c.results[0].Int()
	return i < 0 || needle == "" || needle[0] >= utf8.RuneSelf || strings.HasPrefix(text[i:], needle)
}
