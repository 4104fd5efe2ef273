package contract

// randomEntries covers both versions of math/rand. A Rand calls its Source, which may write anything.
func randomEntries() []entry {
	ends := []outcome{{"x == n - 1", "it draws the largest number", "one less than its argument", other}, {"x == 0", "it draws the smallest number", "0", other}}
	return []entry{
		{
			names: "math/rand.Intn math/rand.Int31n math/rand.Int63n math/rand/v2.N math/rand/v2.IntN math/rand/v2.Int32N math/rand/v2.Int64N " +
				"math/rand/v2.UintN math/rand/v2.Uint32N math/rand/v2.Uint64N",
			signature: "n -> x", requires: "n >= 1", ensures: "x >= 0; x < n", outcomes: ends,
		},
		{
			names: "math/rand.Rand.Intn math/rand.Rand.Int31n math/rand.Rand.Int63n math/rand/v2.Rand.IntN math/rand/v2.Rand.Int32N math/rand/v2.Rand.Int64N " +
				"math/rand/v2.Rand.UintN math/rand/v2.Rand.Uint32N math/rand/v2.Rand.Uint64N",
			signature: "r n -> x", requires: "n >= 1", ensures: "x >= 0; x < n", outcomes: ends, traits: writesAnything,
		},
		{names: "math/rand.Int math/rand.Int31 math/rand.Int63 math/rand/v2.Int math/rand/v2.Int32 math/rand/v2.Int64", signature: "-> x", ensures: "x >= 0"},
		// The first version's Int31 and Int63 pass on whatever sign their Source gives.
		{
			names:     "math/rand.Rand.Int math/rand/v2.Rand.Int math/rand/v2.Rand.Int32 math/rand/v2.Rand.Int64",
			signature: "r -> x", ensures: "x >= 0", traits: writesAnything,
		},
		{names: "math/rand.Perm math/rand/v2.Perm", signature: "n -> r", count: "n", requires: "n >= 0", ensures: "len(r) == n", each: "item >= 0; item < n"},
		{
			names: "math/rand.Rand.Perm math/rand/v2.Rand.Perm", signature: "r n -> p", count: "n", requires: "n >= 0", ensures: "len(p) == n",
			each: "item >= 0; item < n", traits: writesAnything,
		},
	}
}
