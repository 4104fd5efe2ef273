package htmlpage

import (
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/show/explain"
	"github.com/rangevet/rangevet/internal/show/report"
)

// Analyzer runs beside [report.Analyzer], with the same flags. It emits a
// diagnostic for each check: its verdict, a space and the reason.
var Analyzer = newAnalyzer()

func newAnalyzer() *analysis.Analyzer {
	var settings settings.Tuning
	a := &analysis.Analyzer{
		Name:     "rangevetnotes",
		Doc:      "give the reason for the verdict of each run-time check, for rangevet report -html",
		Requires: []*analysis.Analyzer{report.Shared},
		Run: func(pass *analysis.Pass) (_ any, err error) {
			result := pass.ResultOf[report.Shared]
			if !settings.IsDefault() {
				if result, err = report.SharedWith(settings.Tune).Run(pass); err != nil {
					return nil, err
				}
			}
			for _, note := range explain.Notes(result.(*engine.Package)) {
				pass.Report(analysis.Diagnostic{Pos: note.Pos, End: note.End, Message: note.Verdict.String() + " " + note.Text})
			}
			return nil, nil
		},
	}
	settings.Register(&a.Flags)
	return a
}
