package corpus_test

import (
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/soundness/corpus"
)

func TestAnalyze(t *testing.T) {
	programs, err := corpus.Programs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	crash := &analysis.Analyzer{Name: "crash", Doc: "panics on commands", Run: func(pass *analysis.Pass) (any, error) {
		if pass.Pkg.Name() == "main" {
			panic("planted")
		}
		return nil, nil
	}}
	var result corpus.Result
	for _, files := range programs {
		result.Analyze(files, nil, append(analyzer.All(), crash))
	}
	if result.Analysed != 2 || len(result.Rejected) != 1 || len(result.Panics) != 1 {
		t.Errorf("got %+v, want 2 files analysed, 1 rejected and 1 panic", result)
	}
}
