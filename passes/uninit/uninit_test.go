package uninit_test

import (
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/rangevet/rangevet/internal/dev/passtest"
	"github.com/rangevet/rangevet/passes/uninit"
)

func Test(t *testing.T) { passtest.Run(t, uninit.Analyzer) }

func TestBeyondOneFunction(t *testing.T) {
	analysistest.Run(t, analysistest.TestData(), uninit.Analyzer, "fields")
}
