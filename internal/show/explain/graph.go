package explain

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/lower/naming"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// Graph writes, in Graphviz's language, the automaton and invariants of each function at a line.
func Graph(w io.Writer, p *engine.Package, at Target) error {
	return eachAutomaton(w, p, at, func(out *strings.Builder, v view) error {
		if v.f.Err == nil {
			v.draw(out, at.Line)
		}
		return v.f.Err
	})
}

func (v view) draw(out *strings.Builder, line int) {
	fmt.Fprintf(out, "digraph {\n\tlabel=%s labelloc=t fontname=monospace\n", quote(v.nameOf(v.f)+" in "+v.fileName()))
	out.WriteString("\tnode [shape=box style=rounded fontname=monospace fontsize=11]\n\tedge [fontname=monospace fontsize=10]\n")
	inv := v.f.Invariants
	for _, node := range inv.Order.Nodes {
		loc, style := cfa.Loc(node), ""
		st := inv.At(loc)
		switch {
		case st.IsBottom():
			style = ` style="rounded,dashed"`
		case v.lines[loc] == line:
			style = ` style="rounded,filled" fillcolor=lightyellow`
		}
		if inv.Order.IsHead(node) {
			style += " peripheries=2"
		}
		fmt.Fprintf(out, "\t%v [label=%s%s]\n", loc, quote(append([]string{v.label(loc)}, v.invariant(st)...)...), style)
	}
	for _, e := range v.Edges {
		var ops []string
		style := ""
		for _, op := range e.Ops {
			text := v.FormatOp(op)
			if c, ok := op.(*cfa.Check); ok && c.Kind.IsRange() {
				text += " [" + examine(v.Package, v.f, c, nil).verdict.String() + "]"
			}
			ops = append(ops, " "+text)
		}
		if !inv.Feasible(e) {
			style = " style=dashed"
		}
		fmt.Fprintf(out, "\t%v -> %v [label=%s%s]\n", e.From, e.To, quote(ops...), style)
	}
	out.WriteString("}\n")
}

// maxLabelWidth keeps one long name or literal from stretching the graph.
const maxLabelWidth = 100

// quote returns a label that shows the lines as they are, flush left.
func quote(lines ...string) string {
	// Graphviz expands escapes such as \N, and HTML's entities, even in a plain label.
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	var quoted []string
	for _, line := range lines {
		runes := []rune(visible(line))
		if len(runes) > maxLabelWidth {
			runes = append(runes[:maxLabelWidth], '…')
		}
		quoted = append(quoted, `"`+escape.Replace(string(runes))+`\l"`)
	}
	if quoted == nil {
		return `""`
	}
	// Its scanner limits the size of one string, but not of a sum.
	return strings.Join(quoted, " + ")
}

// visible spells out the characters that would not show.
func visible(s string) string { return naming.Escape(s, unicode.IsPrint) }
