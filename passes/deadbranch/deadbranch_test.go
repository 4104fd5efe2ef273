package deadbranch_test

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/passtest"
	"github.com/rangevet/rangevet/passes/deadbranch"
)

func Test(t *testing.T) { passtest.Run(t, deadbranch.Analyzer) }
