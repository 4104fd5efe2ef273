package lower

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/cfa"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/linear"
	"github.com/rangevet/rangevet/internal/model/measure"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A textKey identifies some bytes: those of a string, or those of a slice between two writes.
type textKey struct{ sequence, contents *term }

// textFacts holds what has been asked of some bytes, and what tests have looked for in them.
type textFacts struct {
	measures  []*term
	sightings []sighting
	landmarks []landmark
}

// A sighting is a test which, if it succeeds, gives each measure of a text a least value.
type sighting struct {
	at    point
	seen  linear.Cond
	least func(measure.Measure) int64
}

func (l *lowerer) textAt(t *term, at point) (textKey, *textFacts) {
	key := textKey{sequence: t}
	if l.shapeOf(t).form != text {
		key.contents = l.contentsOf(elementThreats(t), at)
	}
	if l.texts[key] == nil {
		if l.texts == nil {
			l.texts = map[textKey]*textFacts{}
		}
		l.texts[key] = new(textFacts)
	}
	return key, l.texts[key]
}

// canMeasure reports whether t is a string or a slice of bytes. Refinement looks at the bytes themselves.
func (l *lowerer) canMeasure(t *term) bool {
	return l.extend == nil && t.kind != address && unitOf(t.typ) == bytes && typeset.Core(t.typ) != nil
}

// measureOf returns a measure of t just before a point.
func (l *lowerer) measureOf(t *term, m measure.Measure, at point) linear.Expr {
	if !l.canMeasure(t) || m.Kind != measure.Filled && m.Text == "" {
		return linear.Invalid()
	}
	if m.Kind == measure.Matches && measure.ParsePattern(m.Text).AlwaysMatches() {
		return linear.Int(1)
	}
	return l.part(l.measured(t, m, at), cfa.Value)
}

// measured returns the term for a measure of t just before a point.
func (l *lowerer) measured(t *term, m measure.Measure, at point) *term {
	key, facts := l.textAt(t, at)
	if i := slices.IndexFunc(facts.measures, func(known *term) bool { return known.measure == m }); i >= 0 {
		return facts.measures[i]
	}
	taken := &term{kind: measured, at: t.at, typ: types.Typ[types.Int], base: t, measure: m}
	if m.IsFlag() {
		taken.typ = types.Typ[types.Bool]
	}
	if key.contents != nil {
		taken.at = max(t.at, key.contents.at)
	} else if t.kind == merge {
		taken.kind, taken.operand = merge, func(edge int) *term { return l.measured(t.operand(edge), m, at) }
	}
	facts.measures = append(facts.measures, taken)
	for _, s := range latest(facts.sightings) {
		l.unapplied = append(l.unapplied, func() { l.applySighting(s, taken) })
	}
	return taken
}

// latest keeps a long run of searches in one text from relating each to all the others.
func latest[T any](all []T) []T {
	const few = 16
	return all[max(0, len(all)-few):]
}

// sight records a test of t, at a point, that bounds its measures when seen holds.
func (l *lowerer) sight(t *term, at point, seen linear.Cond, least func(measure.Measure) int64) {
	if !l.canMeasure(t) || !seen.Expr.Valid() {
		return
	}
	s := sighting{at, seen, least}
	_, facts := l.textAt(t, at)
	facts.sightings = append(facts.sightings, s)
	for _, taken := range latest(facts.measures) {
		l.unapplied = append(l.unapplied, func() { l.applySighting(s, taken) })
	}
}

// sightLiteral records a test that finds a literal in t.
func (l *lowerer) sightLiteral(t *term, at point, seen linear.Cond, literal string) {
	l.sight(t, at, seen, func(m measure.Measure) int64 {
		// The contract of the test says that itself.
		if m.Text == literal && l.isCall(at) {
			return 0
		}
		return m.Around(literal)
	})
}

func (l *lowerer) isCall(at point) bool {
	b := l.blockAt[at]
	call, ok := b.Instrs[at-b.at(0)].(*ssa.Call)
	return ok && l.calls[call] != nil
}

func (l *lowerer) applySighting(s sighting, taken *term) {
	if least := s.least(taken.measure); least > 0 {
		l.stateFact(s.at, linear.Clause{When: s.seen, Then: linear.Le(linear.Int(least), l.part(taken, cfa.Value))})
	}
}

// stateFact adds clauses that hold from a point on, whatever else its statement does.
func (l *lowerer) stateFact(at point, clauses ...linear.Clause) {
	if clauses = slices.DeleteFunc(clauses, func(c linear.Clause) bool { return !c.Valid() }); len(clauses) > 0 {
		l.emit(at, &cfa.Call{Name: cfa.Fact, Library: true, Ensures: clauses})
	}
}

func (l *lowerer) newMeasureVar(taken *term, source cfa.Source) linear.Var {
	v := l.newVar(taken, cfa.Value, source)
	l.Vars[v].Range = l.Vars[v].Range.Meet(interval.New(num.Int{}, l.sizes.maxElements(1)))
	return v
}

// measuredPart lowers a measure from the way in which its text is made.
func (l *lowerer) measuredPart(taken *term) linear.Expr {
	t, m := taken.base, taken.measure
	if l.shapeOf(t).form != text {
		return l.measureWithin(taken, 0)
	}
	if literal, ok := l.literalOf(t); ok {
		return linear.Int(m.Of(literal))
	}
	if t.matchOf != nil {
		return l.measureWithin(taken, t.matchOf.InMatch(m))
	}
	switch v := t.computedBy().(type) {
	case *ssa.BinOp:
		return l.measureOfJoined(taken, v)
	case *ssa.Convert:
		if from := l.term(v.X); l.canMeasure(from) && !l.copiesAtUnknownTime(v) {
			return l.measureOf(from, m, t.at)
		}
	case *ssa.Call:
		if source := l.keepsMeasure(v.Common(), m); source != nil {
			return l.measureOf(l.term(source), m, t.at)
		}
		pieces, _ := l.formatOf(v.Common())
		return l.measureWithin(taken, m.Around(pieces...))
	}
	e := l.measureWithin(taken, 0)
	l.offer(t, contract.Slot{Measure: m}, e.Terms()[0].Var)
	return e
}

func (l *lowerer) measureWithin(taken *term, least int64) linear.Expr {
	v := l.newMeasureVar(taken, max(taken.base.source, cfa.Parameter))
	l.Vars[v].Range = l.Vars[v].Range.Meet(interval.AtLeast(num.Of(least)))
	l.emit(taken.at, &cfa.Havoc{Dst: v})
	return linear.Of(v)
}

func (l *lowerer) measureOfJoined(taken *term, sum *ssa.BinOp) linear.Expr {
	m := taken.measure
	if m.Kind != measure.Count {
		return l.measureWithin(taken, m.Around(l.literalsIn(sum)...))
	}
	both := l.measureOf(l.term(sum.X), m, taken.at).Add(l.measureOf(l.term(sum.Y), m, taken.at))
	if m.Adds() {
		return l.named(taken, cfa.Value, both)
	}
	e := l.measureWithin(taken, 0)
	l.stateFact(taken.at, linear.Clause{Then: linear.Le(both, e)})
	return e
}

// literalsIn returns the constant operands of a chain of concatenations.
func (l *lowerer) literalsIn(v ssa.Value) []string {
	if sum, ok := v.(*ssa.BinOp); ok && sum.Op == token.ADD {
		return append(l.literalsIn(sum.X), l.literalsIn(sum.Y)...)
	}
	if literal, ok := l.constantText(v); ok {
		return []string{literal}
	}
	return nil
}

// keepsMeasure returns the argument that has the same measure as the string which a call returns, or nil.
func (l *lowerer) keepsMeasure(call *ssa.CallCommon, m measure.Measure) ssa.Value {
	kept := false
	switch ssaquery.StaticName(call) {
	case "strings.Clone":
		kept = true
	case "strings.TrimSpace":
		kept = m.Kind == measure.Filled || m.SurvivesTrimming(unicode.IsSpace)
	case "strings.ToLower", "strings.ToUpper":
		kept = m.SurvivesCase()
	case "strings.Trim", "strings.TrimLeft", "strings.TrimRight", "strings.TrimPrefix", "strings.TrimSuffix":
		cut, fixed := l.constantText(call.Args[1])
		kept = fixed && m.SurvivesTrimming(func(r rune) bool { return strings.ContainsRune(cut, r) })
	}
	if !kept {
		return nil
	}
	return call.Args[0]
}

// formatOf returns what a call of Sprintf with a constant format is sure to print, and a number of bytes that it prints in all.
func (l *lowerer) formatOf(call *ssa.CallCommon) (pieces []string, least int64) {
	if ssaquery.StaticName(call) != "fmt.Sprintf" {
		return nil, 0
	}
	format, _ := l.constantText(call.Args[0])
	pieces, verbs := measure.ParseFormat(format)
	operands, _ := ssaquery.Listed(call.Args[1])
	for i, verb := range verbs[:min(len(verbs), len(operands))] {
		if boxed, ok := operands[i].(*ssa.MakeInterface); ok && strings.IndexByte("bdoxX", verb.Letter) >= 0 {
			if basic, ok := types.Unalias(boxed.X.Type()).(*types.Basic); ok && typeset.Is(basic, types.IsInteger) {
				least += int64(verb.Width)
			}
		}
	}
	return pieces, least + int64(len(strings.Join(pieces, "")))
}

// measureAt completes a measure of the library table with what a call looks for.
func (l *lowerer) measureAt(call *ssa.CallCommon, c *contract.Contract, m measure.Measure) measure.Measure {
	switch {
	case !c.Library:
	case m.Kind == measure.Count:
		m.Text = l.wholeNeedle(call.Args[c.Needle-1])
	case m.Kind == measure.Matches:
		if pattern := l.patternOf(l.term(call.Args[0])); pattern != nil {
			m = pattern.Measure()
		}
	}
	return m
}

// wholeNeedle returns the constant bytes that a search looks for, or "". Past ASCII, a byte and a rune differ.
func (l *lowerer) wholeNeedle(v ssa.Value) string {
	needle := l.needle(v)
	if l.IsInteger(v) && (len(needle) != 1 || needle[0] >= utf8.RuneSelf) {
		return ""
	}
	return needle
}

// sightCall records what a search or a match tells of the other measures of its text.
func (in *instantiation) sightCall() {
	l := in.l
	for i, slot := range in.contract.Slots {
		if !in.contract.Library || slot.Result || slot.Passed || in.exprs[i] == nil || slot.Measure.Kind == 0 || slot.Measure.Kind == measure.Filled {
			continue
		}
		subject, seen := l.argument(in.common, slot), isSet(*in.exprs[i])
		if m := l.measureAt(in.common, in.contract, slot.Measure); m.Kind == measure.Count {
			l.sightLiteral(subject, in.call.at, seen, m.Text)
		} else if pattern := measure.ParsePattern(m.Text); m.Text != "" {
			l.sight(subject, in.call.at, seen, pattern.InMatched)
		}
	}
}

// maxBuilt limits the separators that a summary counts in a result.
const maxBuilt = 2

// builtMeasures returns the counts that the package asks for and that the constants of the function may provide.
func (l *lowerer) builtMeasures() (built []measure.Measure) {
	if l.extend != nil || l.Portable != nil {
		return nil
	}
	for instr, operand := range ssaquery.Operands([]*ssa.Function{l.SSA}) {
		c, ok := (*operand).(*ssa.Const)
		if !ok || c.Value == nil || c.Value.Kind() != constant.String || !buildsText(instr) {
			continue
		}
		for _, m := range l.pkg.separators {
			if len(built) < maxBuilt && m.Of(constant.StringVal(c.Value)) > 0 {
				built = appendMissing(built, m)
			}
		}
	}
	return built
}

func buildsText(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.BinOp:
		return instr.Op == token.ADD
	case *ssa.Call:
		return ssaquery.StaticName(instr.Common()) == "fmt.Sprintf"
	case *ssa.Return, *ssa.Phi:
		return true
	}
	return false
}

// findSeparators returns the counts of the constants that the package splits strings at or searches them for.
func findSeparators(bodies []*ssa.Function) (separators []measure.Measure) {
	counts := func(slot contract.Slot) bool { return slot.Measure.Kind == measure.Count }
	for instr, operand := range ssaquery.Operands(bodies) {
		c, isConst := (*operand).(*ssa.Const)
		call, isCall := instr.(*ssa.Call)
		if !isConst || !isCall || c.Value == nil {
			continue
		}
		library := contract.Library(ssaquery.StaticName(call.Common()))
		if library == nil || library.Needle == 0 || operand != &call.Call.Args[library.Needle-1] || !slices.ContainsFunc(library.Slots, counts) {
			continue
		}
		m := measure.Measure{Kind: measure.Count}
		if c.Value.Kind() == constant.String {
			m.Text = constant.StringVal(c.Value)
		} else if n := c.Int64(); 0 <= n && n < utf8.RuneSelf {
			m.Text = string(rune(n))
		}
		if m.Text != "" {
			separators = appendMissing(separators, m)
		}
	}
	return separators
}
