// Package driver is the main program of a trial: it calls compiled functions on boundary and random inputs.
package driver

import (
	"encoding/gob"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"

	"github.com/rangevet/rangevet/internal/dev/soundness/probe"
)

// A Plan is what the program reads from its standard input.
type Plan struct {
	Claims []probe.Claim
	// Source is the name of the file under test.
	Source string
	// Runs is the number of calls of each function.
	Runs      int
	Witnesses []Witness
}

// A Witness is a call that must make the check of a claim panic.
type Witness struct {
	Function string
	Claim    int
	Args     map[int]Argument
}

// An Argument describes an integer or boolean by Bits, and a string or slice by the rest.
type Argument struct {
	Bits     uint64
	Len, Cap int
	Nil      bool
}

// A Function is one that the trial may call.
type Function struct {
	Name  string
	Value any
}

// The fuel of a random run lets a byte wrap around. More would make the deferred panics of a runaway recursion slow.
const (
	fuel        = 300
	witnessFuel = 1000
)

// Main carries out the plan, and reports on standard error.
func Main(functions []Function) {
	var plan Plan
	if err := gob.NewDecoder(os.Stdin).Decode(&plan); err != nil {
		log.Fatal(err)
	}
	probe.Claims = plan.Claims
	byName := map[string]Function{}
	for _, f := range functions {
		byName[f.Name] = f
		for seed := range plan.Runs {
			f.call(probe.Run{Fuel: fuel, Expected: probe.None, Source: plan.Source}, uint64(seed), nil)
		}
	}
	for _, w := range plan.Witnesses {
		byName[w.Function].call(probe.Run{Fuel: witnessFuel, Expected: w.Claim, Source: plan.Source}, 0, w.Args)
	}
}

func (f Function) call(run probe.Run, seed uint64, fixed map[int]Argument) {
	fn := reflect.ValueOf(f.Value)
	arguments := func() (args []reflect.Value) {
		in := inputs{Rand: rand.New(rand.NewPCG(seed, nameHash(f.Name)))}
		for i := range fn.Type().NumIn() {
			arg := reflect.New(fn.Type().In(i)).Elem()
			in.fill(arg, 0)
			if a, ok := fixed[i]; ok {
				a.set(arg)
			}
			// A pointer to a parameter would only lead to this copy.
			in.forget(arg)
			args = append(args, arg)
		}
		return args
	}
	if args := arguments(); run.Do(func() { fn.Call(args) }) {
		// The call may have changed its arguments, so they are made again.
		var texts []string
		for _, arg := range arguments() {
			texts = append(texts, describe(arg))
		}
		fmt.Fprintf(os.Stderr, "%s input 0 in %s(%s)\n", probe.Prefix, f.Name, strings.Join(texts, ", "))
	}
}

// nameHash gives a function the same inputs in every batch.
func nameHash(name string) (h uint64) {
	for _, r := range name {
		h = h*31 + uint64(r)
	}
	return h
}

func (a Argument) set(v reflect.Value) {
	switch {
	case v.CanInt():
		v.SetInt(int64(a.Bits))
	case v.CanUint():
		v.SetUint(a.Bits)
	case v.Kind() == reflect.Bool:
		v.SetBool(a.Bits != 0)
	case v.Kind() == reflect.String:
		v.SetString(strings.Repeat("z", a.Len))
	case a.Nil && a.Len == 0 && a.Cap == 0: // A witness that never asks leaves Nil set.
		v.SetZero()
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), a.Len, max(a.Len, a.Cap)))
	}
}

func describe(v reflect.Value) string {
	switch v.Kind() {
	case reflect.String:
		return fmt.Sprintf("%.40q", v)
	case reflect.Slice:
		return fmt.Sprintf("%v len %d cap %d", v.Slice(0, min(v.Len(), 10)), v.Len(), v.Cap())
	case reflect.Pointer:
		if v.IsNil() {
			return "nil"
		}
		return fmt.Sprintf("%#x:%s", v.Pointer(), describe(v.Elem()))
	case reflect.Struct:
		var fields []string
		for field, value := range v.Fields() {
			if value.Kind() == reflect.Pointer {
				fields = append(fields, fmt.Sprintf("%s: %#x", field.Name, value.Pointer()))
			} else {
				fields = append(fields, field.Name+": "+describe(value))
			}
		}
		return "{" + strings.Join(fields, ", ") + "}"
	}
	return fmt.Sprint(v)
}
