package uninit_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/passtest"
	"github.com/rangevet/rangevet/passes/uninit"
)

func Test(t *testing.T) { passtest.Run(t, uninit.Analyzer) }
