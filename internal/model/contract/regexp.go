package contract

import "strings"

// regexpEntries covers regular expressions. The length of one is its number of groups.
func regexpEntries() []entry {
	noMatch := []outcome{{"len(r) == 0; set(r) == 0", "{re} does not match", "nil", other}}
	const setIfMatches = "set(r) == matches(s);"
	all := func(methods, each string, traits trait) entry {
		return entry{
			names: strings.ReplaceAll(methods, "Find", "regexp.Regexp.Find"), signature: "re s n -> r", outcomes: noMatch, each: each, traits: traits,
			ensures: "set(r) == 1 => len(r) >= 1; set(r) == 0 => len(r) == 0; n >= 0 => len(r) <= n; n != 0 => set(r) == matches(s)",
		}
	}
	return []entry{
		{
			names: "regexp.Regexp.FindSubmatch regexp.Regexp.FindStringSubmatch", signature: "re s -> r", outcomes: noMatch,
			ensures: setIfMatches + "set(r) == 1 => len(r) == len(re) + 1; len(r) >= 1 => len(r) == len(re) + 1; set(r) == 0 => len(r) == 0",
			each:    "len(item) <= len(s)",
		},
		{
			names: "regexp.Regexp.FindSubmatchIndex regexp.Regexp.FindStringSubmatchIndex", signature: "re s -> r", outcomes: noMatch,
			ensures: setIfMatches + "set(r) == 1 => len(r) == 2*len(re) + 2; len(r) >= 1 => len(r) == 2*len(re) + 2; set(r) == 0 => len(r) == 0",
			each:    "item >= -1; item <= len(s)", traits: spans,
		},
		{
			names: "regexp.Regexp.FindIndex regexp.Regexp.FindStringIndex", signature: "re s -> r", outcomes: noMatch,
			ensures: setIfMatches + "len(r) <= 2; set(r) == 1 => len(r) == 2; len(r) >= 1 => len(r) == 2; set(r) == 0 => len(r) == 0",
			each:    "item >= 0; item <= len(s)", traits: spans,
		},
		all("FindAll FindAllString", "len(item) >= shortest(re); len(item) <= len(s)", 0),
		all("FindAllSubmatch FindAllStringSubmatch", "len(item) == len(re) + 1; len(cell) <= len(s)", 0),
		all("FindAllIndex FindAllStringIndex", "len(item) == 2; cell >= 0; cell <= len(s)", spans),
		all("FindAllSubmatchIndex FindAllStringSubmatchIndex", "len(item) == 2*len(re) + 2; cell >= -1; cell <= len(s)", spans),
		{
			names: "regexp.Regexp.FindString", signature: "re s -> r", ensures: "len(r) <= len(s); matches(s) == 1 => len(r) >= shortest(re); len(r) >= 1 => matches(s) == 1",
			outcomes: []outcome{{"len(r) == 0", "{re} does not match", `""`, other}},
		},
		{names: "regexp.Regexp.Match regexp.Regexp.MatchString", signature: "re s -> ok", ensures: "ok == matches(s); ok == 1 => len(s) >= shortest(re)"},
		{names: "regexp.Regexp.NumSubexp", signature: "re -> n", ensures: "n == len(re)"},
		// A zero Regexp has no names at all.
		{names: "regexp.Regexp.SubexpNames", signature: "re -> r", ensures: "len(r) <= len(re) + 1; len(re) >= 1 => len(r) == len(re) + 1"},
	}
}
