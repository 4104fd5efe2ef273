package contract

import (
	oldrand "math/rand"
	"math/rand/v2"
	"regexp"
	"sort"
)

func callbackFunctions() map[string]any {
	return map[string]any{
		"regexp.Regexp.ReplaceAllFunc":       (*regexp.Regexp).ReplaceAllFunc,
		"regexp.Regexp.ReplaceAllStringFunc": (*regexp.Regexp).ReplaceAllStringFunc,

		"math/rand.Shuffle":         func(n crowd, swap func(i, j int)) { oldrand.Shuffle(int(n), swap) },
		"math/rand.Rand.Shuffle":    func(r *oldrand.Rand, n crowd, swap func(i, j int)) { r.Shuffle(int(n), swap) },
		"math/rand/v2.Shuffle":      func(n crowd, swap func(i, j int)) { rand.Shuffle(int(n), swap) },
		"math/rand/v2.Rand.Shuffle": func(r *rand.Rand, n crowd, swap func(i, j int)) { r.Shuffle(int(n), swap) },
		"sort.Slice":                func(s unsorted, less func(i, j int) bool) { sort.Slice(s, less) },
		"sort.SliceIsSorted":        func(s unsorted, less func(i, j int) bool) bool { return sort.SliceIsSorted(s, less) },
		"sort.SliceStable":          func(s unsorted, less func(i, j int) bool) { sort.SliceStable(s, less) },
	}
}
