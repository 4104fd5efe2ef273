package bounds_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/passtest"
	"github.com/rangevet/rangevet/passes/bounds"
)

func Test(t *testing.T) { passtest.Run(t, bounds.Analyzer) }
