package contract

// collectionEntries covers slices, sort, rings and palettes.
func collectionEntries() []entry {
	pastEnd := []outcome{{"i == len(s)", "{x} sorts after everything in {s}", "its length", other}}
	return []entry{
		{names: "slices.Index", signature: "s x -> i", ensures: "i >= -1; i < len(s)", outcomes: []outcome{{"i == -1", "{s} has no {x}", "-1", rare}}},
		{
			names: "slices.IndexFunc", signature: "s f -> i", ensures: "i >= -1; i < len(s)", traits: callsBack,
			outcomes: []outcome{{"i == -1", "nothing in {s} matches", "-1", rare}},
		},
		{names: "slices.Contains", signature: "s x -> ok", ensures: "ok == 1 => len(s) >= 1"},
		{names: "slices.ContainsFunc", signature: "s f -> ok", ensures: "ok == 1 => len(s) >= 1", traits: callsBack},
		{names: "slices.Equal", signature: "a b -> ok", ensures: "ok == 1 => len(a) == len(b)"},
		{names: "slices.EqualFunc", signature: "a b f -> ok", ensures: "ok == 1 => len(a) == len(b)", traits: callsBack},
		{
			names: "slices.BinarySearch", signature: "s x -> i found", ensures: "i >= 0; i <= len(s); found == 1 => i < len(s)",
			outcomes: []outcome{{"i == len(s); found == 0", pastEnd[0].when, pastEnd[0].gives, other}},
		},
		{
			names: "slices.BinarySearchFunc", signature: "s x f -> i found", ensures: "i >= 0; i <= len(s); found == 1 => i < len(s)", traits: callsBack,
			outcomes: []outcome{{"i == len(s); found == 0", pastEnd[0].when, pastEnd[0].gives, other}},
		},
		{names: "slices.Clone", signature: "s -> r", ensures: "len(r) == len(s)"},
		{names: "slices.Clip", signature: "s -> r", ensures: "len(r) == len(s); cap(r) == len(s)"},
		{names: "slices.Chunk", signature: "s n -> chunks", requires: "n >= 1"},
		{names: "slices.Grow", signature: "s n -> r", count: "n", requires: "n >= 0", ensures: "len(r) == len(s); cap(r) >= len(s) + n", traits: writesElements},
		{names: "slices.Compact", signature: "s -> r", ensures: "len(r) <= len(s); len(s) >= 1 => len(r) >= 1", traits: writesElements},
		{names: "slices.CompactFunc", signature: "s f -> r", ensures: "len(r) <= len(s); len(s) >= 1 => len(r) >= 1", traits: writesElements | callsBack},
		{
			names: "slices.Delete", signature: "s i j -> r", requires: "i >= 0; i <= j; j <= len(s)",
			ensures: "len(r) == len(s) - j + i", traits: writesElements,
		},
		{
			names: "slices.DeleteFunc", signature: "s f -> r", ensures: "len(r) <= len(s)", traits: writesElements | callsBack,
			outcomes: []outcome{{"len(r) == 0", "everything in {s} matches", "an empty slice", other}},
		},
		{names: "slices.Insert", signature: "s i more -> r", requires: "i >= 0; i <= len(s)", ensures: "len(r) == len(s) + len(more)", traits: writesElements},
		{
			names: "slices.Replace", signature: "s i j more -> r", requires: "i >= 0; i <= j; j <= len(s)",
			ensures: "len(r) >= i; len(r) >= len(more); len(r) == len(s) - j + i + len(more)", traits: writesElements,
		},
		{names: "slices.Min slices.Max", signature: "s -> x", requires: "len(s) >= 1"},
		{names: "slices.MinFunc slices.MaxFunc", signature: "s f -> x", requires: "len(s) >= 1", traits: callsBack},
		{names: "slices.Repeat", signature: "s n -> r", count: "n", requires: "n >= 0", ensures: "n >= 1 => len(r) >= len(s); len(s) == 1 => len(r) == n"},
		{names: "slices.Sort slices.Reverse sort.Ints sort.Strings sort.Float64s", signature: "s", traits: writesElements},
		{names: "slices.SortFunc slices.SortStableFunc", signature: "s f", traits: writesElements | callsBack},

		{names: "sort.SearchInts sort.SearchStrings sort.SearchFloat64s", signature: "s x -> i", ensures: "i >= 0; i <= len(s)", outcomes: pastEnd},

		// Walking a zero Ring links it to itself.
		{names: "container/ring.Ring.Len", signature: "r -> n", ensures: "n >= 0; set(r) == 1 => n >= 1", traits: writesAnything},
		{names: "image/color.Palette.Index", signature: "p c -> i", ensures: "i >= 0; i <= len(p); len(p) >= 1 => i < len(p)", traits: writesAnything},
	}
}
