package contract

// callbackEntries covers the functions that call their argument with values which they promise something of.
func callbackEntries() []entry {
	const twoBelow = "i >= 0; j >= 0; i < n; j < n"
	return []entry{
		{
			names: "sort.Slice sort.SliceStable", signature: "s less", traits: writesElements | callsBack,
			callback: "less i j", passes: "i >= 0; j >= 0; i < len(s); j < len(s)",
		},
		{names: "sort.SliceIsSorted", signature: "s less -> ok", traits: callsBack, callback: "less i j", passes: "i >= 0; j >= 0; i < len(s); j < len(s)"},
		{
			names: "sort.Search", signature: "n f -> i", ensures: "i >= 0; n >= 0 => i <= n", traits: callsBack, callback: "f k", passes: "k >= 0; k < n",
			outcomes: []outcome{{"i == n", "nothing matches", "its first argument", other}},
		},
		{
			names: "sort.Find", signature: "n f -> i found", ensures: "i >= 0; n >= 0 => i <= n; found == 1 => i < n", traits: callsBack,
			callback: "f k", passes: "k >= 0; k < n",
			outcomes: []outcome{{"i == n; found == 0", "nothing matches", "its first argument", other}},
		},
		{names: "math/rand.Shuffle math/rand/v2.Shuffle", signature: "n swap", requires: "n >= 0", traits: callsBack, callback: "swap i j", passes: twoBelow},
		{
			names: "math/rand.Rand.Shuffle math/rand/v2.Rand.Shuffle", signature: "r n swap", requires: "n >= 0", traits: writesAnything | callsBack,
			callback: "swap i j", passes: twoBelow,
		},
		{
			names: "regexp.Regexp.ReplaceAllStringFunc", signature: "re s f -> r", traits: callsBack | passesMatch,
			callback: "f m", passes: "len(m) >= shortest(re); len(m) <= len(s)",
		},
		{
			names: "regexp.Regexp.ReplaceAllFunc", signature: "re s f -> r", traits: callsBack,
			callback: "f m", passes: "len(m) >= shortest(re); len(m) <= len(s)",
		},
	}
}
