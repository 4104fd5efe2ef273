package user

import (
	"strings"

	"github.com/rangevet/rangevet/analyzer/testdata/lib"
)

func Key(line string) string { return line[:strings.Index(line, "=")] }

func Short() int { return lib.Third([]int{1, 2}) }
