// Package repeat checks that the analysis gives the same bytes however it is scheduled.
package repeat

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/host/inprocess"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/show/report"
)

// Compare analyses the packages from scratch with each value of GOMAXPROCS, and each time starts with another
// of the analyzers, which share one lazy result. It returns the number of findings and facts that all the runs agree on.
func Compare(ctx context.Context, build settings.Build, patterns []string, analyzers []*analysis.Analyzer, procs ...int) (lines int, err error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first []string
	for i, n := range procs {
		runtime.GOMAXPROCS(n)
		turn := (len(analyzers) - i%len(analyzers)) % len(analyzers)
		next, err := transcript(ctx, inprocess.New(build, slices.Concat(analyzers[turn:], analyzers[:turn])), patterns)
		if err != nil {
			return 0, err
		}
		if i == 0 {
			first = next
		} else if !slices.Equal(first, next) {
			at := 0
			for at < min(len(first), len(next))-1 && first[at] == next[at] {
				at++
			}
			return 0, &Difference{n, first[at], next[at]}
		}
	}
	return len(first), nil
}

// A Difference is the first line on which a run departs from the first one.
type Difference struct {
	Procs       int
	First, Then string
}

func (d *Difference) Error() string {
	return fmt.Sprintf("with GOMAXPROCS=%d, in place of\n\t%.600s\nthere is\n\t%.600s", d.Procs, d.First, d.Then)
}

// transcript returns a line for each finding, and for each fact that a package exports or imports.
func transcript(ctx context.Context, loader *inprocess.Loader, patterns []string) (lines []string, err error) {
	results, err := loader.Packages(ctx, patterns...)
	if err != nil {
		return nil, err
	}
	for _, result := range results {
		p := result.ResultOf[report.Shared].(*engine.Package)
		lines = append(lines, fmt.Sprintf("%s exports %q", result.Package.ID, p.Export()))
		for _, imported := range p.Types.Imports() {
			lines = append(lines, fmt.Sprintf("%s imports from %s %q", result.Package.ID, imported.Path(), p.Config().Imported[imported]))
		}
		for _, finding := range result.Findings {
			text, err := json.Marshal(finding)
			if err != nil {
				return nil, err
			}
			lines = append(lines, string(text))
		}
	}
	return lines, nil
}
