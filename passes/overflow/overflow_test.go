package overflow_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/passtest"
	"github.com/rangevet/rangevet/passes/overflow"
)

func Test(t *testing.T) { passtest.Run(t, overflow.Analyzer) }
