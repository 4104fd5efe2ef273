package settings

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
)

// A Tuning chooses among the classic domains and ways to iterate. The zero value keeps every default.
type Tuning struct{ changes []func(*invariant.Options) }

// IsDefault reports whether no choice was made.
func (t *Tuning) IsDefault() bool { return len(t.changes) == 0 }

// Tune applies the choices.
func (t *Tuning) Tune(options *invariant.Options) {
	for _, change := range t.changes {
		change(options)
	}
}

// Register defines the flags -domain, -iteration, -widening, -delay and -narrowing.
func (t *Tuning) Register(flags *flag.FlagSet) {
	t.choice(flags, "domain", "abstract domain", []string{"full", "interval", "sign", "constant"}, func(o *invariant.Options, i int) {
		o.Domain = [...]state.Domain{state.Full, state.Intervals, state.Signs, state.Constants}[i]
	})
	t.choice(flags, "iteration", "order of iteration", []string{"wto", "kleene", "round-robin", "worklist"}, func(o *invariant.Options, i int) {
		o.Strategy.Iteration = [...]fixpoint.Iteration{fixpoint.WTO, fixpoint.Kleene, fixpoint.RoundRobin, fixpoint.Worklist}[i]
	})
	t.choice(flags, "widening", "kind of widening", []string{"thresholds", "plain", "lookahead"}, func(o *invariant.Options, i int) {
		o.FixedThresholds, o.Strategy.Lookahead = i != 0, i == 2
	})
	t.count(flags, "delay", "joins at a loop head before widening", invariant.DefaultDelay, func(o *invariant.Options, n int) { o.Strategy.Delay = n })
	t.count(flags, "narrowing", "most descending passes over a loop", invariant.DefaultNarrowing, func(o *invariant.Options, n int) { o.Strategy.Narrowing = n })
}

// choice defines a flag that takes one of some names, of which the first is the default.
func (t *Tuning) choice(flags *flag.FlagSet, name, what string, names []string, set func(*invariant.Options, int)) {
	list := strings.Join(names, ", ")
	define(flags, name, fmt.Sprintf("%s: %s (default %s)", what, list, names[0]), func(value string) error {
		i := slices.Index(names, value)
		if i < 0 {
			return errors.New("use one of " + list)
		}
		t.changes = append(t.changes, func(o *invariant.Options) { set(o, i) })
		return nil
	})
}

func (t *Tuning) count(flags *flag.FlagSet, name, what string, byDefault int, set func(*invariant.Options, int)) {
	define(flags, name, fmt.Sprintf("%s (default %d)", what, byDefault), func(value string) error {
		n, err := strconv.Atoi(value)
		if err != nil || n < 0 {
			return errors.New("use a number from 0")
		}
		t.changes = append(t.changes, func(o *invariant.Options) { set(o, n) })
		return nil
	})
}

// define is like [flag.FlagSet.Func], but the flag keeps its text, which the driver passes on to go vet.
func define(flags *flag.FlagSet, name, usage string, set func(string) error) {
	flags.Var(&setting{set: set}, name, usage)
}

type setting struct {
	text string
	set  func(string) error
}

func (s *setting) String() string { return s.text }

func (s *setting) Set(text string) error {
	s.text = text
	return s.set(text)
}
