package report

import (
	"bufio"
	"fmt"
	"io"
)

// Table prints a row for each package that has checks, and their total.
func Table(w io.Writer, packages []Package) error {
	out := bufio.NewWriter(w)
	// The name comes last, so that a long one cannot push the numbers apart.
	row := func(name string, c Counts) {
		fmt.Fprintf(out, "%7d %7d %7d %7d %7s %11d  %s\n", c.Total(), c.Safe, c.Failing, c.Unknown, share(c), c.PastBudget, name)
	}
	fmt.Fprintln(out, " checks    safe failing unknown  proved past budget  package")
	for _, p := range packages {
		if len(p.Checks) > 0 {
			row(p.ImportPath, Count(p))
		}
	}
	total := Count(packages...)
	row("total", total)
	fmt.Fprintf(out, "\nfunctions past their budget: %d\n", total.PastBudget)
	if total.Crashed > 0 {
		fmt.Fprintf(out, "functions with an internal error: %d\n", total.Crashed)
	}
	return out.Flush()
}

// share rounds down, so that 100% means all.
func share(c Counts) string {
	if c.Total() == 0 {
		return "-"
	}
	tenths := 1000 * c.Safe / c.Total()
	return fmt.Sprintf("%d.%d%%", tenths/10, tenths%10)
}
