package divzero_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/passtest"
	"github.com/rangevet/rangevet/passes/divzero"
)

func Test(t *testing.T) { passtest.Run(t, divzero.Analyzer) }
