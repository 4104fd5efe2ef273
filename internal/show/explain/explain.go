// Package explain shows the analysis in the user's own names: what holds at a
// line or under the cursor, why each check has its verdict, how often a loop
// runs, and the automaton and the solver's steps behind all that.
package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/engine"
)

// A Section is a part of what is known at a line.
type Section struct {
	Title string   `json:"title"`
	Lines []string `json:"lines"`
}

// A Page is a text in sections.
type Page []Section

// section adds a title with its lines, unless there are none.
func (p *Page) section(title string, lines ...string) {
	if len(lines) > 0 {
		*p = append(*p, Section{title, lines})
	}
}

func (p Page) String() string {
	var text strings.Builder
	for _, s := range p {
		fmt.Fprintf(&text, "\n%s\n  %s\n", s.Title, strings.Join(s.Lines, "\n  "))
	}
	return text.String()
}

func indent(lines []string) (indented []string) {
	for _, line := range lines {
		indented = append(indented, "  "+line)
	}
	return indented
}

// Line returns what is known at a line of the file of p with the given absolute name.
// That is nothing if no function has code there and no invariant concerns it.
func Line(p *engine.Package, at Target) (out Page, err error) {
	err = inspect(p, at.File, func(s source) error {
		for _, f := range s.functionsAt(at.Line) {
			if s.hasCode(f.SSA, at.Line) {
				s.explainLine(&out, f, at.Line)
			}
		}
		s.explainInvariants(&out, at.Line)
		return nil
	})
	return out, err
}

// inspect calls visit with a file of p, which it locks. A panic becomes an error, so that a language server survives it.
func inspect(p *engine.Package, file string, visit func(source) error) error {
	p.Lock()
	defer p.Unlock()
	s, err := findSource(p, file)
	if err != nil {
		return err
	}
	if crash := engine.Recover(func() { err = visit(s) }); crash != nil {
		return crash
	}
	return err
}

func (s source) explainLine(out *Page, f *engine.Function, line int) {
	name := s.nameOf(f)
	if f.Err != nil {
		out.section("In "+name, "nothing is known, as it was not analysed: "+f.Err.Error())
		return
	}
	s.explainValues(out, f, line)
	out.section("Checks", s.checksOn(f, line)...)
	out.section("Loops", s.loopsAround(f, line)...)
	out.section("Summary of "+name, summarize(f)...)
}

func (s source) nameOf(f *engine.Function) string { return f.SSA.RelString(s.Types) }

// explainValues adds what holds as the line starts, and what it gives the variables that it assigns.
func (s source) explainValues(out *Page, f *engine.Function, line int) {
	title, first, pos := s.startOf(f, line)
	title += ", in " + s.nameOf(f)
	if first == nil {
		out.section(title, "the line computes nothing, or cannot be reached; try one near it")
		return
	}
	variables := s.scopeOf(f.SSA)
	probes := []*probe{{at: first, bindings: variables.before(first, pos)}}
	s.addOperands(probes[0], variables, line)
	for _, m := range variables.where(func(m *mention) bool { return m.assigns && s.line(m.Pos()) == line }) {
		probes = append(probes, variables.probe(m))
	}
	if err := s.look(f, probes...); err != nil {
		out.section(title, "nothing is known: "+err.Error())
		return
	}
	switch start := probes[0]; {
	case start.state.IsBottom():
		out.section(title, unreached)
	case len(start.all()) == 0:
		out.section(title, "nothing is known beyond the types")
	default:
		out.section(title, start.all()...)
	}
	var after []string
	for _, p := range probes[1:] {
		if p.tracksFirst() && !p.state.IsBottom() {
			after = append(after, fmt.Sprintf("%s: %s", s.place(p.at.Pos()), strings.Join(p.ofFirst(), ", ")))
		}
	}
	out.section("Assigned", after...)
}

const unreached = "no run gets here"

// startOf returns the instruction before which to look at a line, or nil, and a position that is in the right scope.
func (s source) startOf(f *engine.Function, line int) (title string, first ssa.Instruction, pos token.Pos) {
	for _, l := range s.loopsOf(f) {
		if plain, ok := l.Stmt.(*ast.ForStmt); ok && l.head != nil && s.line(l.Pos()) == line {
			for _, instr := range l.head.Instrs {
				if _, phi := instr.(*ssa.Phi); !phi {
					return "Each time round the loop", instr, plain.Body.Lbrace
				}
			}
		}
	}
	if signature, body := partsOf(f.SSA); signature != nil && s.spans(signature, line) {
		return "On entry", f.SSA.Blocks[0].Instrs[0], body.Lbrace
	}
	if first = s.firstOnLine(f.SSA, line); first != nil {
		pos = first.Pos()
	}
	return "Before the line", first, pos
}

// addOperands moves p past what the line only reads, and adds the fields and globals among that.
func (s source) addOperands(p *probe, variables *scope, line int) {
	_, rest := splitAt(p.at)
	for _, p.at = range rest {
		m := variables.mentions[p.at]
		if at := s.line(writtenAt(p.at)); at != 0 && at != line || !onlyReads(p.at) || m != nil && m.assigns {
			return
		}
		if m != nil {
			p.bindings = append(p.bindings, binding{m.name, m.X})
		}
	}
}

// onlyReads reports whether instr goes on to the next with no check and no effect.
func onlyReads(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.DebugRef, *ssa.Phi, *ssa.FieldAddr, *ssa.Field, *ssa.UnOp, *ssa.Convert, *ssa.ChangeType, *ssa.Extract:
		return true
	case *ssa.BinOp:
		return !slices.Contains(checkedOperators, instr.Op)
	case *ssa.Call:
		builtin, ok := instr.Call.Value.(*ssa.Builtin)
		return ok && (builtin.Name() == "len" || builtin.Name() == "cap")
	}
	return false
}
