package divzero_test

import (
	"testing"

	"github.com/rangevet/rangevet/passes/divzero"
	"github.com/rangevet/rangevet/passes/internal/passtest"
)

func Test(t *testing.T) { passtest.Run(t, divzero.Analyzer) }
