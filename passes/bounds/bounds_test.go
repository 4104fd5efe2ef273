package bounds_test

import (
	"testing"

	"github.com/rangevet/rangevet/passes/bounds"
	"github.com/rangevet/rangevet/passes/internal/passtest"
)

func Test(t *testing.T) { passtest.Run(t, bounds.Analyzer) }
