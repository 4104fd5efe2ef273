// Package plant makes the engine unsound on purpose, through an overlay, to show that the harnesses notice.
package plant

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
)

// A Fault replaces one piece of text in one file of the module.
type Fault struct {
	Name           string
	File, Old, New string
}

// Faults lists the unsound changes.
var Faults = []Fault{
	{"missed-wrap", "internal/lower/arith.go", "wraps := !exact.Leq(interval.OfType(machine))", "wraps := machine.Bits < 64 && !exact.Leq(interval.OfType(machine))"},
	{"missed-wrap-of-stride", "domains/congruence/congruence.go", "return a.Modulo(1 << min(t.Bits, 31))", "return a"},
	{"signed-remainder", "domains/interval/arith.go", ".Join(rem(a.negative().Neg()).Neg())", ".Join(rem(a.negative().Neg()))"},
	{"missed-alias", "internal/model/effect/effect.go", "s[viaPointer] |= kinds(core)", ""},
	{"missed-escape", "internal/lower/escape/escape.go", "binding == addr && !OnlyRead(", "i < 0 && binding == addr && !OnlyRead("},
	{"missed-write-in-callee", "internal/lower/footprint/footprint.go", "writes := c.Writes\n", "var writes effect.Set\n"},
	{"missed-recover", "internal/lower/ssaquery/defer.go", `builtin.Name() == "recover"`, `builtin.Name() == ""`},
	{"missed-caller", "internal/infer/passed/passed.go", "old.Join(st.Bounds(sum))", "st.Bounds(sum)"},
	{"wrong-contract", "internal/model/contract/text.go", `"i >= -1; i <= len(s); i >= 0 =>`, `"i >= 0; i <= len(s); i >= 0 =>`},
	{"loose-index-check", "internal/lower/check.go", "linear.Lt(i, length)", "linear.Le(i, length)"},
	{"strict-guard", "internal/lower/condition.go", "c = linear.Le(x, y)", "c = linear.Lt(x, y)"},
	{"early-stop", "internal/fixpoint/solve.go", "case s.p.Leq(next, old):", "case s.updates[node] > 1 || s.p.Leq(next, old):"},
	{"sequential-phis", "internal/infer/state/assign.go", "if !overlap {", "if _ = overlap; true {"},
	{"one-sided-join", "internal/infer/state/lattice.go", "joined.extract(func(f *fact) bool { return !b.implies(f) })", ""},
	{"unchecked-counter-hint", "internal/infer/state/counter.go", "if b.implies(half) && a.implies(half) {", "if a.implies(half) {"},
	{"missed-defer-in-range", "internal/lower/memory.go", "l.defersUnseen = ssaquery.LacksRunDefers(l.SSA)", "_ = ssaquery.LacksRunDefers"},
	{"assumed-order", "internal/infer/invariant/invariant.go", "r.judgeShortcuts()", ""},
	{"exit-as-failure", "internal/infer/summary/halt.go", "return inv.Entered(e) && (deadEnd || !inv.Feasible(e))", "return deadEnd && false"},
	{"zero-value-ignored", "internal/infer/houdini/houdini.go", "\t\tin.admitZero(c)\n", "\t\t_ = c\n"},
	{"missed-address-of-field", "internal/lower/census/census.go", "\tdefault:\n\t\tuse.addressed = true\n", "\tdefault:\n"},
	{"unfinished-houdini", "internal/infer/houdini/trial.go", "if in.basis(t) == t.judged {", "if t.judged >= 0 {"},
	{"update-hidden-from-calls", "internal/lower/obligation.go", "return exposedUnless(l.isHarmlessBuiltin(instr.Common()))", "return hidden"},
	{"alias-as-new-error", "internal/lower/sentinel/sentinel.go", "return x.maker(other)", "return g.Name() + other.Name()"},
	{"wrapped-error-ignored", "internal/lower/identity.go", "(exact || other == noError)", "(exact || other != \"\")"},
	{"capture-set-later", "internal/lower/escape/captured.go", "len(writes) == 1 && store.Addr == binding && store.Block() == binding.Block() && c.IsFinal(v)", "store.Addr == binding"},
	{"converted-struct-unset", "internal/judge/unset/survey.go", " && !hasTwin", " && (hasTwin || ok)"},
	{"fallthrough-greyed-out", "passes/deadbranch/extent.go", " || slices.ContainsFunc(clauses, fallsThrough)", " || clauses == nil"},
	{"update-hidden-from-panics", "internal/infer/houdini/trial.go", "o.Unless != nil && !mayFail[o.Unless]", "o.Unless != nil"},
	{"unchecked-literal", "internal/lower/obligation.go", "\tl.oblige(instances, at, nil)\n", "\t_ = instances\n"},
	{"sheltered-though-captured", "internal/lower/census/shelter.go", " && !c.layout(f.Layout).reachable", ""},
	{"memory-left-unchanged", "internal/lower/call.go", "return l.input(t, slot, at+1)", "return l.input(t, slot, at)"},
	{"missed-target", "internal/model/contract/common.go", "weakest(common.Ensures, ensures), weakest(common.Leaves, leaves)", "ensures, leaves"},
	{"missed-indirect-caller", "internal/lower/target/flow.go", "x.hidden[fn] || p.leaks || !p.isKnown()", "x.hidden[fn]"},
	{"separator-survives-trimming", "internal/model/measure/measure.go", " && !strings.ContainsFunc(m.Text, cuts)", ""},
	{"pattern-too-long", "internal/lower/slot.go", "linear.Int(pattern.Shortest())", "linear.Int(pattern.Shortest() + 1)"},
	{"equal-landmarks-clash", "internal/lower/landmark.go", "a.literal[distance:][:shared] == b.literal[:shared]", "shared < 0"},
	{"map-written-in-range", "internal/lower/maps.go", "q.contents != l.contentsOfMap(iterator.X, at)", "q.contents == nil"},
	{"unwritten-elements", "internal/lower/family.go", "if !f.ShowsZeros {", "if f != nil {"},
	{"elements-written-elsewhere", "internal/lower/family.go", "!own && t.at >= f.leak && !goesElsewhere", "goesElsewhere && own"},
	{"callback-changes-its-bound", "internal/lower/entry.go", "changesWithin || before != v.l.follow(t, slot.Path, v.call.at+1, nil)", "changesWithin"},
	{"printing-calls-nothing", "internal/lower/footprint/footprint.go", "return ofPrinting(call)", "return effect.Set{}"},
	{"missed-alias-receiver", "passes/uninit/variable.go", "Recv().Type().Underlying()", "Recv().Type()"},
	{"unchecked-generic-shift", "internal/lower/check.go", "(sh.machine.Signed || sh.machine.Bits == 0)", "sh.machine.Signed"},
	{"stale-loop-bound", "internal/show/explain/bound.go", "a.Namer = s.namesOnEntry(f, l)", ""},
	{"unreplayed-witness", "internal/judge/witness/replay.go", "trace := cfa.Run(p.a, r.script, len(p.edges), check)", "clear(r.values)\ntrace := cfa.Run(p.a, r.script, len(p.edges), check)\ntrace.Check = check"},
}

// Apply returns the name and the changed text of the file, in the module at root.
func (f Fault) Apply(root string) (name string, text []byte, err error) {
	name = filepath.Join(root, filepath.FromSlash(f.File))
	if text, err = os.ReadFile(name); err != nil {
		return "", nil, err
	}
	if n := bytes.Count(text, []byte(f.Old)); n != 1 {
		return "", nil, fmt.Errorf("fault %s: %s has %q %d times, and not once", f.Name, f.File, f.Old, n)
	}
	return name, bytes.Replace(text, []byte(f.Old), []byte(f.New), 1), nil
}
