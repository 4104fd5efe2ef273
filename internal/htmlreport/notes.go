package htmlreport

import (
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/explain"
	"github.com/rangevet/rangevet/internal/report"
)

// Analyzer runs beside [report.Analyzer], and emits a diagnostic for each check: its verdict, a space and the reason.
var Analyzer = &analysis.Analyzer{
	Name:     "rangevetnotes",
	Doc:      "give the reason for the verdict of each run-time check, for rangevet report -html",
	Requires: report.Analyzer.Requires,
	Run: func(pass *analysis.Pass) (any, error) {
		for _, note := range explain.Notes(pass.ResultOf[report.Analyzer.Requires[0]].(*engine.Package)) {
			pass.Report(analysis.Diagnostic{Pos: note.Pos, End: note.End, Message: note.Verdict.String() + " " + note.Text})
		}
		return nil, nil
	},
}
