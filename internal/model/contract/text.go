package contract

import "github.com/rangevet/rangevet/internal/model/cfa"

// textEntries covers strings, bytes, unicode/utf8 and paths.
func textEntries() []entry {
	missing := outcome{"i == -1", "{s} has no {sep}", "-1", absent}
	first := outcome{"i == 0", "{s} starts with {sep}", "0", rare}
	last := outcome{"i == len(s) - 1", "{s} ends with {sep}", "the last index", rare}
	onePart := []outcome{{"len(r) == 1", "{s} has no {sep}", "one part", absent}}
	const (
		foundIfCounted = "count(s) >= 1 => i >= 0; i >= 0 => count(s) >= 1"
		trueIfCounted  = "count(s) >= 1 => ok == 1; ok == 1 => count(s) >= 1"
	)
	return []entry{
		{
			names: "text.Index text.LastIndex internal/stringslite.Index", signature: "s sep -> i", needle: "sep", traits: locates,
			ensures:  "i >= -1; i <= len(s); i >= 0 => i + len(sep) <= len(s); len(sep) >= 1 => i < len(s); len(sep) == 0 => i >= 0;" + foundIfCounted,
			outcomes: []outcome{missing, first, {"i + len(sep) == len(s)", last.when, "the last possible index", rare}},
		},
		{
			names:     "text.IndexByte text.LastIndexByte text.IndexRune internal/bytealg.IndexByte internal/bytealg.IndexByteString",
			signature: "s sep -> i", needle: "sep", ensures: "i >= -1; i < len(s);" + foundIfCounted, outcomes: []outcome{missing, first, last}, traits: locates,
		},
		{names: "text.IndexAny text.LastIndexAny", signature: "s sep -> i", needle: "sep", ensures: "i >= -1; i < len(s)", outcomes: []outcome{missing, first, last}},
		{
			names: "text.IndexFunc text.LastIndexFunc", signature: "s f -> i", ensures: "i >= -1; i < len(s)", traits: callsBack,
			outcomes: []outcome{{"i == -1", "nothing in {s} matches", "-1", other}},
		},
		{names: "text.HasPrefix", signature: "s sep -> ok", needle: "sep", affix: cfa.Prefix, ensures: "ok == 1 => len(sep) <= len(s)"},
		{names: "text.HasSuffix", signature: "s sep -> ok", needle: "sep", affix: cfa.Suffix, ensures: "ok == 1 => len(sep) <= len(s)"},
		{names: "text.Contains", signature: "s sep -> ok", needle: "sep", ensures: "ok == 1 => len(sep) <= len(s);" + trueIfCounted},
		{names: "text.ContainsRune", signature: "s sep -> ok", needle: "sep", ensures: "ok == 1 => len(s) >= 1;" + trueIfCounted},
		{names: "text.ContainsAny", signature: "s sep -> ok", needle: "sep", ensures: "ok == 1 => len(s) >= 1"},
		{names: "text.Count", signature: "s sep -> n", needle: "sep", ensures: "n >= 0; n <= len(s) + 1; len(sep) >= 1 => n <= len(s); n == count(s)"},
		{names: "bytes.Equal", signature: "a b -> ok", ensures: "ok == 1 => len(a) == len(b)"},
		{names: "text.Compare", signature: "a b -> r", ensures: "r >= -1; r <= 1; r == 0 => len(a) == len(b)"},
		{names: "text.EqualFold", signature: "a b -> ok", ensures: "ok == 1 => len(a) <= 4*len(b); ok == 1 => len(b) <= 4*len(a)"},
		{
			names: "text.Split text.SplitAfter", signature: "s sep -> r", needle: "sep", outcomes: onePart,
			ensures: "len(r) <= len(s) + 1; len(sep) >= 1 => len(r) >= 1; len(r) == count(s) + 1", each: "len(item) <= len(s)",
		},
		{
			names: "text.SplitN text.SplitAfterN", signature: "s sep n -> r", needle: "sep", outcomes: onePart,
			ensures: "len(r) <= len(s) + 1; n >= 0 => len(r) <= n", each: "len(item) <= len(s)",
			given: "n != 0", ensuresGiven: "len(sep) >= 1 => len(r) >= 1; len(r) <= count(s) + 1; n < 0 => len(r) == count(s) + 1;" +
				"count(s) + 1 >= n => len(r) >= n; len(r) < n => len(r) == count(s) + 1",
		},
		{
			names: "text.Fields", signature: "s -> r", ensures: "len(r) <= len(s); len(r) >= filled(s); len(r) >= 1 => filled(s) == 1", each: "len(item) >= 1",
			outcomes: []outcome{{"len(r) == 0", "{s} is blank", "no fields", other}, {"len(r) == 1", "{s} is one word", "one field", other}},
		},
		{
			names: "text.FieldsFunc", signature: "s f -> r", ensures: "len(r) <= len(s)", each: "len(item) >= 1", traits: callsBack,
			outcomes: []outcome{{"len(r) == 0", "{s} holds only separators", "no fields", other}},
		},
		{
			names: "text.Cut", signature: "s sep -> before after found", needle: "sep",
			ensures: "len(before) <= len(s); len(after) <= len(s); found == 1 => len(before) + len(sep) + len(after) == len(s);" +
				"found == 0 => len(before) == len(s); found == 0 => len(after) == 0; count(s) >= 1 => found == 1; found == 1 => count(s) >= 1",
			outcomes: []outcome{{"len(after) == 0; found == 0", "{s} has no {sep}", "nothing after it", absent}},
		},
		{
			names: "text.CutPrefix text.CutSuffix", signature: "s sep -> r found", needle: "sep",
			ensures:  "len(r) <= len(s); found == 1 => len(r) + len(sep) == len(s); found == 0 => len(r) == len(s)",
			outcomes: []outcome{{"len(r) == 0; found == 1", "{s} is just {sep}", "an empty result", rare}},
		},
		{
			names: "text.TrimPrefix text.TrimSuffix", signature: "s sep -> r", needle: "sep",
			ensures:  "len(r) <= len(s); len(r) + len(sep) >= len(s)",
			outcomes: []outcome{{"len(r) == 0; len(s) == len(sep)", "{s} is just {sep}", "an empty result", rare}},
		},
		{
			names: "text.TrimSpace", signature: "s -> r", ensures: "len(r) <= len(s); len(r) >= filled(s); len(r) >= 1 => filled(s) == 1",
			outcomes: []outcome{{"len(r) == 0", "{s} is blank", "an empty result", other}},
		},
		{
			names: "text.Trim text.TrimLeft text.TrimRight", signature: "s cut -> r", needle: "cut", ensures: "len(r) <= len(s)",
			outcomes: []outcome{{"len(r) == 0", "{s} holds only {cut}", "an empty result", other}},
		},
		{names: "text.TrimFunc text.TrimLeftFunc text.TrimRightFunc", signature: "s f -> r", ensures: "len(r) <= len(s)", traits: callsBack},
		{names: "text.ToLower text.ToUpper", signature: "s -> r", ensures: "len(r) <= 3*len(s); len(s) <= 3*len(r)"},
		{names: "internal/bytealg.MakeNoZero", signature: "n -> b", ensures: "len(b) == n"},
		{names: "text.Clone", signature: "s -> r", ensures: "len(r) == len(s)"},
		{names: "text.Repeat", signature: "s n -> r", count: "n", requires: "n >= 0", ensures: "n >= 1 => len(r) >= len(s); len(s) >= 1 => len(r) >= n; len(s) == 1 => len(r) == n"},
		{names: "text.Join text.ReplaceAll text.Replace path.Join path/filepath.Join"},
		{names: "bytes.Buffer.Len strings.Builder.Len bytes.Reader.Len strings.Reader.Len", signature: "b -> n", ensures: "n >= 0"},

		{
			names:     "unicode/utf8.DecodeRune unicode/utf8.DecodeRuneInString unicode/utf8.DecodeLastRune unicode/utf8.DecodeLastRuneInString",
			signature: "s -> r size", ensures: "r >= 0; r <= 0x10FFFF; size >= 0; size <= 4; size <= len(s); len(s) >= 1 => size >= 1",
		},
		{names: "unicode/utf8.EncodeRune", signature: "p r -> n", requires: "len(p) >= 1", ensures: "n >= 1; n <= 4; n <= len(p)", traits: writesElements},
		{names: "unicode/utf8.AppendRune", signature: "p r -> q", ensures: "len(q) > len(p); len(q) <= len(p) + 4", traits: writesElements},
		{names: "unicode/utf8.RuneLen", signature: "r -> n", ensures: "n >= -1; n <= 4; n != 0"},
		{names: "unicode/utf8.RuneCount unicode/utf8.RuneCountInString", signature: "s -> n", ensures: "n >= 0; n <= len(s); len(s) <= 4*n"},
		{names: "unicode/utf8.FullRune unicode/utf8.FullRuneInString", signature: "s -> ok", ensures: "ok == 1 => len(s) >= 1; ok == 0 => len(s) <= 3"},

		{
			names: "path.Ext path/filepath.Ext", signature: "s -> r", ensures: "len(r) <= len(s)", mark: ".",
			outcomes: []outcome{{"len(r) == 0", "{s} has no extension", `""`, absent}},
		},
		{names: "path.Base path.Dir path.Clean path/filepath.Base path/filepath.Dir path/filepath.Clean", signature: "s -> r", ensures: "len(r) >= 1"},
		{
			names: "path.Split path/filepath.Split", signature: "s -> dir file", ensures: "len(dir) + len(file) == len(s)",
			outcomes: []outcome{{"len(dir) == 0", "{s} has no directory", "an empty one", other}},
		},
		{names: "path.IsAbs path/filepath.IsAbs", signature: "s -> ok", ensures: "ok == 1 => len(s) >= 1"},
		{names: "path/filepath.VolumeName", signature: "s -> r", ensures: "len(r) <= len(s)"},
		{names: "path/filepath.ToSlash path/filepath.FromSlash", signature: "s -> r", ensures: "len(r) == len(s)"},
	}
}
