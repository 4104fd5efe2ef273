package deadbranch_test

import (
	"testing"

	"github.com/rangevet/rangevet/passes/deadbranch"
	"github.com/rangevet/rangevet/passes/internal/passtest"
)

func Test(t *testing.T) { passtest.Run(t, deadbranch.Analyzer) }
