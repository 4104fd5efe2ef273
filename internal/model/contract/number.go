package contract

import (
	"fmt"
	"strings"
)

// numberEntries covers strconv, the binary and hexadecimal encodings, math/bits and math/rand.
func numberEntries() []entry {
	entries := []entry{
		{names: "strconv.Itoa strconv.FormatBool", signature: "x -> s", ensures: "len(s) >= 1; len(s) <= 20"},
		{names: "strconv.FormatInt strconv.FormatUint", signature: "x base -> s", requires: "base >= 2; base <= 36", ensures: "len(s) >= 1; len(s) <= 65"},
		{
			names: "strconv.AppendInt strconv.AppendUint", signature: "b x base -> r", requires: "base >= 2; base <= 36",
			ensures: "len(r) > len(b); len(r) <= len(b) + 65", traits: writesElements,
		},
		{names: "strconv.Quote strconv.QuoteToASCII", signature: "s -> r", ensures: "len(r) >= len(s) + 2"},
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

		{
			names: "encoding/binary.Uvarint encoding/binary.Varint", signature: "b -> x n", ensures: "n >= -11; n <= 10; n <= len(b)",
			outcomes: []outcome{{"n == len(b); n >= 1", "the number fills {b}", "its whole length", other}, {"n == -10; len(b) >= 10", "the number overflows", "a negative count", rare}},
		},
		{names: "encoding/binary.PutUvarint encoding/binary.PutVarint", signature: "b x -> n", requires: "len(b) >= 1", ensures: "n >= 1; n <= 10; n <= len(b)", traits: writesElements},
		{names: "encoding/binary.AppendUvarint encoding/binary.AppendVarint", signature: "b x -> r", ensures: "len(r) > len(b); len(r) <= len(b) + 10", traits: writesElements},

		{names: "encoding/hex.EncodeToString", signature: "b -> s", ensures: "len(s) == 2*len(b)"},
		{names: "encoding/hex.Encode", signature: "dst src -> n", requires: "len(dst) >= 2*len(src)", ensures: "n == 2*len(src)", traits: writesElements},
		{
			names: "encoding/hex.Decode", signature: "dst src -> n err", traits: writesElements,
			ensures: "n >= 0; n <= len(dst); 2*n <= len(src); set(err) == 0 => 2*n == len(src)",
		},
		{
			names: "encoding/hex.DecodeString", signature: "s -> b err", ensures: "2*len(b) <= len(s); set(err) == 0 => 2*len(b) == len(s)",
		},

		// The bounds for uint hold for both word sizes.
		{names: "math/bits.Len math/bits.OnesCount", signature: "x -> n", ensures: "n >= 0; n <= 64; x >= 1 => n >= 1"},
		{names: "math/bits.LeadingZeros math/bits.TrailingZeros", signature: "x -> n", ensures: "n >= 0; n <= 64; x >= 1 => n <= 63"},

		{
			names:     "math/rand.Intn math/rand.Int31n math/rand.Int63n math/rand/v2.IntN math/rand/v2.Int32N math/rand/v2.Int64N math/rand/v2.UintN math/rand/v2.Uint32N math/rand/v2.Uint64N",
			signature: "n -> x", requires: "n >= 1", ensures: "x >= 0; x < n",
			outcomes: []outcome{{"x == n - 1", "it draws the largest number", "one less than its argument", other}, {"x == 0", "it draws the smallest number", "0", other}},
		},
		{
			names:     "math/rand.Rand.Intn math/rand.Rand.Int31n math/rand.Rand.Int63n math/rand/v2.Rand.IntN math/rand/v2.Rand.Int32N math/rand/v2.Rand.Int64N",
			signature: "r n -> x", requires: "n >= 1", ensures: "x >= 0; x < n", traits: writesAnything,
			outcomes: []outcome{{"x == n - 1", "it draws the largest number", "one less than its argument", other}, {"x == 0", "it draws the smallest number", "0", other}},
		},
		{names: "math/rand.Int math/rand.Int31 math/rand.Int63 math/rand/v2.Int math/rand/v2.Int32 math/rand/v2.Int64", signature: "-> x", ensures: "x >= 0"},
		{names: "math/rand.Perm math/rand/v2.Perm", signature: "n -> r", count: "n", requires: "n >= 0", ensures: "len(r) == n"},
	}
	for _, bits := range [...]int{8, 16, 32, 64} {
		// In these, W is the width in bits and B in bytes.
		sized := strings.NewReplacer("W", fmt.Sprint(bits), "B", fmt.Sprint(bits/8))
		entries = append(entries,
			entry{names: sized.Replace("math/bits.LenW math/bits.OnesCountW"), signature: "x -> n", ensures: sized.Replace("n >= 0; n <= W; x >= 1 => n >= 1")},
			entry{names: sized.Replace("math/bits.LeadingZerosW math/bits.TrailingZerosW"), signature: "x -> n", ensures: sized.Replace("n >= 0; n <= W; x >= 1 => n < W")},
		)
		if bits == 8 {
			continue
		}
		methods := func(name string) string {
			return fmt.Sprintf("encoding/binary.bigEndian.%[1]s%[2]d encoding/binary.littleEndian.%[1]s%[2]d", name, bits)
		}
		entries = append(entries,
			entry{names: methods("Uint"), signature: "order b -> x", requires: sized.Replace("len(b) >= B")},
			entry{names: methods("PutUint"), signature: "order b x", requires: sized.Replace("len(b) >= B"), traits: writesElements},
			entry{names: methods("AppendUint"), signature: "order b x -> r", ensures: sized.Replace("len(r) == len(b) + B"), traits: writesElements},
		)
	}
	return entries
}
