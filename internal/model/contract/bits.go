package contract

import (
	"fmt"
	"strings"
)

// bitsEntries covers math/bits.
func bitsEntries() []entry {
	entries := []entry{
		// The bounds for uint hold for both word sizes.
		{
			names: "math/bits.Len math/bits.OnesCount", signature: "x -> n",
			ensures: "n >= 0; n <= 64; n <= x; x >= 1 => n >= 1; x <= 0x7fffffffffffffff => n <= 63",
		},
		{names: "math/bits.LeadingZeros math/bits.TrailingZeros", signature: "x -> n", ensures: "n >= 0; n <= 64; x >= 1 => n <= 63; x == 0 => n >= 32"},

		{names: "math/bits.Add64 math/bits.Sub math/bits.Sub32 math/bits.Sub64", signature: "x y in -> r out", ensures: "out <= 1"},
		// The 32-bit addition passes on an incoming carry that is too large.
		{names: "math/bits.Add math/bits.Add32", signature: "x y in -> r out", ensures: "out <= 2; in <= 1 => out <= 1"},
		{names: "math/bits.Mul math/bits.Mul32 math/bits.Mul64", signature: "x y -> hi lo", ensures: "hi <= x; hi <= y; x >= 1 => hi < x; y >= 1 => hi < y"},
		{names: "math/bits.Div math/bits.Div32 math/bits.Div64", signature: "hi lo y -> quo rem", requires: "hi < y", ensures: "rem < y"},
		{names: "math/bits.Rem math/bits.Rem32 math/bits.Rem64", signature: "hi lo y -> rem", requires: "y >= 1", ensures: "rem < y"},
	}
	for _, bits := range [...]int{8, 16, 32, 64} {
		// In these, W is the width and H the largest number without the top bit.
		sized := strings.NewReplacer("W", fmt.Sprint(bits), "H", fmt.Sprint(uint64(1)<<(bits-1)-1)).Replace
		entries = append(entries,
			entry{names: sized("math/bits.LenW math/bits.OnesCountW"), signature: "x -> n", ensures: sized("n >= 0; n <= W; n <= x; x >= 1 => n >= 1; x <= H => n < W")},
			entry{names: sized("math/bits.LeadingZerosW"), signature: "x -> n", ensures: sized("n >= 0; n <= W; x >= 1 => n < W; x == 0 => n == W; x <= H => n >= 1")},
			entry{names: sized("math/bits.TrailingZerosW"), signature: "x -> n", ensures: sized("n >= 0; n <= W; x >= 1 => n < W; x == 0 => n == W")},
		)
	}
	return entries
}
