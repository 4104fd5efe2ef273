package explain

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/fixpoint"
	"github.com/rangevet/rangevet/internal/infer/invariant"
	"github.com/rangevet/rangevet/internal/infer/state"
	"github.com/rangevet/rangevet/internal/model/cfa"
)

// Trace writes a table of the solver's steps at the loop heads of each function at a line.
func Trace(w io.Writer, p *engine.Package, at Target) error {
	return eachAutomaton(w, p, at, func(out *strings.Builder, v view) error {
		v.trace(out)
		return nil
	})
}

func (v view) trace(out *strings.Builder) {
	var rows []string
	options := v.f.Options(v.f.Lowered)
	options.Trace = func(head cfa.Loc, step fixpoint.Step, st state.State) {
		known := strings.Join(v.invariant(st), ", ")
		if known == "" {
			known = "anything"
		}
		rows = append(rows, fmt.Sprintf("%d\t%s\t%v\t%s\n", len(rows)+1, v.label(head), step, visible(known)))
	}
	// The steps of a solver that gives up are the ones most worth seeing.
	_, err := invariant.Solve(v.f.Lowered.Automaton, options)
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
	if len(rows) == 0 && err == nil {
		fmt.Fprintf(out, "%s has no loop to iterate: one pass solves it\n", v.nameOf(v.f))
		return
	}
	fmt.Fprintf(out, "Steps in %s\n", v.nameOf(v.f))
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "#\tloop head\tstep\tstate\n", strings.Join(rows, ""))
	table.Flush() // A Builder never fails.
	if err != nil {
		fmt.Fprintln(out, "given up:", err)
	}
}
