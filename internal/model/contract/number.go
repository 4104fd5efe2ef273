package contract

// numberEntries covers strconv and math/big.
func numberEntries() []entry {
	return []entry{
		{names: "strconv.Itoa strconv.FormatBool", signature: "x -> s", ensures: "len(s) >= 1; len(s) <= 20"},
		{names: "strconv.FormatInt strconv.FormatUint", signature: "x base -> s", requires: "base >= 2; base <= 36", ensures: "len(s) >= 1; len(s) <= 65"},
		{
			names: "strconv.AppendInt strconv.AppendUint", signature: "b x base -> r", requires: "base >= 2; base <= 36",
			ensures: "len(r) > len(b); len(r) <= len(b) + 65", traits: writesElements,
		},
		{names: "strconv.Quote strconv.QuoteToASCII strconv.QuoteToGraphic", signature: "s -> r", ensures: "len(r) >= len(s) + 2"},
		{
			names: "strconv.AppendQuote strconv.AppendQuoteToASCII strconv.AppendQuoteToGraphic", signature: "b s -> r",
			ensures: "len(r) >= len(b) + 2; len(r) >= len(b) + len(s) + 2", traits: writesElements,
		},
		{names: "strconv.QuoteRune strconv.QuoteRuneToASCII strconv.QuoteRuneToGraphic", signature: "r -> s", ensures: "len(s) >= 3; len(s) <= 12"},
		{names: "strconv.QuotedPrefix", signature: "s -> r err", ensures: "len(r) <= len(s); set(err) == 0 => len(r) >= 2"},
		{names: "strconv.UnquoteChar", signature: "s quote -> r wide tail err", ensures: "len(tail) <= len(s); set(err) == 0 => len(tail) < len(s)"},
		{names: "strconv.Unquote", signature: "s -> r err", ensures: "set(err) == 0 => len(s) >= 2"},
		{names: "strconv.Atoi strconv.ParseBool", signature: "s -> x err", ensures: "set(err) == 0 => len(s) >= 1"},
		{names: "strconv.ParseFloat", signature: "s size -> x err", ensures: "set(err) == 0 => len(s) >= 1"},
		{
			names: "strconv.ParseInt", signature: "s base size -> x err",
			ensures: "set(err) == 0 => len(s) >= 1; size == 8 => x >= -128; size == 8 => x <= 127; size == 16 => x >= -32768; size == 16 => x <= 32767;" +
				"size == 32 => x >= -0x80000000; size == 32 => x <= 0x7fffffff",
		},
		{
			names: "strconv.ParseUint", signature: "s base size -> x err",
			ensures: "set(err) == 0 => len(s) >= 1; size == 8 => x <= 0xff; size == 16 => x <= 0xffff; size == 32 => x <= 0xffffffff",
		},

		// Only the two ends of each range are valid sizes, which one condition cannot say.
		{names: "strconv.FormatFloat", signature: "x format precision size -> s", requires: "size >= 32; size <= 64", ensures: "len(s) >= 1"},
		{
			names: "strconv.AppendFloat", signature: "b x format precision size -> r", requires: "size >= 32; size <= 64",
			ensures: "len(r) > len(b)", traits: writesElements,
		},
		{names: "strconv.FormatComplex", signature: "x format precision size -> s", requires: "size >= 64; size <= 128", ensures: "len(s) >= 6"},

		{names: "math/big.Int.Bit", signature: "x i -> bit", requires: "i >= 0", ensures: "bit <= 1"},
		{names: "math/big.Int.SetBit", signature: "z x i bit -> r", requires: "i >= 0; bit <= 1", ensures: "set(r) == 1", traits: writesAnything},
		{names: "math/big.Int.ProbablyPrime", signature: "x n -> ok", requires: "n >= 0", traits: writesAnything},
		// A nil Int prints in any base, so the base is no requirement.
		{names: "math/big.Int.Text", signature: "x base -> s", ensures: "len(s) >= 1", traits: writesAnything},
		{names: "math/big.Int.String", signature: "x -> s", ensures: "len(s) >= 1", traits: writesAnything},
		{names: "math/big.Int.Bytes", signature: "x -> b", outcomes: []outcome{{"len(b) == 0", "{x} is zero", "no bytes", rare}}},
		{names: "math/big.Int.FillBytes", signature: "x b -> r", ensures: "len(r) == len(b); cap(r) == cap(b)", traits: writesElements},
		{names: "math/big.NewRat", signature: "a b -> r", requires: "b != 0", ensures: "set(r) == 1", traits: writesAnything},
		{names: "math/big.Rat.SetFrac64", signature: "z a b -> r", requires: "b != 0", ensures: "set(r) == 1", traits: writesAnything},
	}
}
