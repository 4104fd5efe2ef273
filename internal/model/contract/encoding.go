package contract

import (
	"fmt"
	"slices"
	"strings"
)

// encodingEntries covers the packages below encoding, and UTF-16.
func encodingEntries() []entry {
	return slices.Concat(byteOrderEntries(), radixEntries("base64", 3, 4), radixEntries("base32", 5, 8), []entry{
		{
			names: "encoding/binary.Uvarint encoding/binary.Varint", signature: "b -> x n", ensures: "n >= -11; n <= 10; n <= len(b)",
			outcomes: []outcome{{"n == len(b); n >= 1", "the number fills {b}", "its whole length", other}, {"n == -10; len(b) >= 10", "the number overflows", "a negative count", rare}},
		},
		// A line that bounds x by the room, and admits every x that fits, is too steep for a coefficient.
		{names: "encoding/binary.PutUvarint encoding/binary.PutVarint", signature: "b x -> n", requires: "len(b) >= 1", ensures: "n >= 1; n <= 10; n <= len(b)", traits: writesElements},
		{names: "encoding/binary.AppendUvarint encoding/binary.AppendVarint", signature: "b x -> r", ensures: "len(r) > len(b); len(r) <= len(b) + 10", traits: writesElements},
		{names: "encoding/binary.Encode encoding/binary.Decode", signature: "b order data -> n err", ensures: "n >= 0; n <= len(b)", traits: writesAnything},

		{names: "encoding/hex.EncodeToString", signature: "b -> s", ensures: "len(s) == 2*len(b)"},
		{names: "encoding/hex.Encode", signature: "dst src -> n", requires: "len(dst) >= 2*len(src)", ensures: "n == 2*len(src)", traits: writesElements},
		{names: "encoding/hex.AppendEncode", signature: "dst src -> r", ensures: "len(r) >= len(dst); len(r) == len(dst) + 2*len(src)", traits: writesElements},
		{
			names: "encoding/hex.Decode", signature: "dst src -> n err", traits: writesElements,
			ensures: "n >= 0; n <= len(dst); 2*n <= len(src); set(err) == 0 => 2*n == len(src)",
		},
		{
			names: "encoding/hex.AppendDecode", signature: "dst src -> r err", traits: writesElements,
			ensures: "len(r) >= len(dst); 2*len(r) <= 2*len(dst) + len(src); set(err) == 0 => 2*len(r) == 2*len(dst) + len(src)",
		},
		{
			names: "encoding/hex.DecodeString", signature: "s -> b err", ensures: "2*len(b) <= len(s); set(err) == 0 => 2*len(b) == len(s)",
			outcomes: []outcome{emptyText},
		},

		// Four zero bytes take one character, so little room is strictly necessary.
		{
			names: "encoding/ascii85.Encode", signature: "dst src -> n", requires: "4*len(dst) >= len(src)", traits: writesElements,
			ensures: "n >= 0; n <= len(dst); 4*n >= len(src); 4*n <= 5*len(src) + 3",
		},
		{
			names: "encoding/ascii85.Decode", signature: "dst src flush -> written read err", traits: writesElements,
			ensures: "written >= 0; written <= len(dst); read >= 0; read <= len(src)",
		},

		{
			names: "encoding/csv.Reader.Read", signature: "r -> record err", ensures: "set(err) == 0 => len(record) >= 1", traits: writesAnything,
			outcomes: []outcome{
				{"len(record) == 0; set(err) == 1", "the input has ended", "no fields", other},
				// FieldsPerRecord, or a header that was checked, often rules this out.
				{"len(record) == 1; set(err) == 0", "the line has no separator", "one field", rare},
			},
		},
		{
			names: "encoding/csv.Reader.ReadAll", signature: "r -> records err", traits: writesAnything,
			outcomes: []outcome{{"len(records) == 0; set(err) == 0", "{r} has nothing to read", "no records", other}},
		},
		{names: "encoding/csv.Reader.FieldPos", signature: "r field -> line column", requires: "field >= 0"},

		{names: "unicode/utf16.Encode", signature: "s -> r", ensures: "len(r) >= len(s); len(r) <= 2*len(s)"},
		{names: "unicode/utf16.Decode", signature: "s -> r", ensures: "len(r) <= len(s); len(s) <= 2*len(r)"},
		{names: "unicode/utf16.AppendRune", signature: "s c -> r", ensures: "len(r) > len(s); len(r) <= len(s) + 2", traits: writesElements},
	})
}

// emptyText is the outcome of a decoder from s to b.
var emptyText = outcome{"len(b) == 0; len(s) == 0; set(err) == 0", "{s} is empty", "no bytes", other}

// byteOrderEntries covers the byte orders of encoding/binary. Other implementations of ByteOrder are taken to use the same widths.
func byteOrderEntries() (entries []entry) {
	for _, bits := range [...]int{16, 32, 64} {
		concrete := func(method string) string {
			return fmt.Sprintf("encoding/binary.bigEndian.%[1]s%[2]d encoding/binary.littleEndian.%[1]s%[2]d", method, bits)
		}
		abstract := fmt.Sprintf("encoding/binary.ByteOrder.Uint%[1]d encoding/binary.ByteOrder.PutUint%[1]d", bits)
		fits := fmt.Sprint("len(b) >= ", bits/8)
		entries = append(entries,
			entry{names: concrete("Uint"), signature: "order b -> x", requires: fits},
			entry{names: concrete("PutUint"), signature: "order b x", requires: fits, traits: writesElements},
			entry{names: concrete("AppendUint"), signature: "order b x -> r", ensures: fmt.Sprint("len(r) == len(b) + ", bits/8), traits: writesElements},
			entry{names: abstract, signature: "order b", requires: fits, traits: dispatches},
		)
	}
	return entries
}

// radixEntries covers a package that writes each block of bytes as a block of characters, with or without padding.
func radixEntries(pkg string, bytes, chars int) []entry {
	// In the conditions, B and C are the two sizes of a block, and P and Q are the most that a partial block adds or loses.
	sized := strings.NewReplacer("B", fmt.Sprint(bytes), "C", fmt.Sprint(chars), "P", fmt.Sprint(chars*(bytes-1)), "Q", fmt.Sprint(bytes*(chars-1))).Replace
	method := "encoding/" + pkg + ".Encoding."
	return []entry{
		{
			names: "encoding/" + pkg + ".NewEncoding", signature: "alphabet -> e", ensures: "set(e) == 1",
			requires: fmt.Sprintf("len(alphabet) >= %[1]d; len(alphabet) <= %[1]d", 1<<(8*bytes/chars)),
		},
		{names: method + "WithPadding", signature: "e padding -> r", requires: "padding >= -1; padding <= 0xff", ensures: "set(r) == 1"},
		// Beyond this bound the result may wrap where int has 32 bits.
		{names: method + "EncodedLen", signature: "e n -> r", ensures: sized("n <= 0x40000000 => B*r >= C*n; n >= 0 => B*r <= C*n + P")},
		{names: method + "DecodedLen", signature: "e n -> r", ensures: sized("n >= 0 => r >= 0; n >= 0 => r <= n; n >= 0 => C*r <= B*n; C*r >= B*n - Q")},
		{names: method + "Encode", signature: "e dst src", requires: sized("B*len(dst) >= C*len(src)"), traits: writesElements},
		{names: method + "EncodeToString", signature: "e b -> s", ensures: sized("len(s) >= len(b); B*len(s) >= C*len(b); B*len(s) <= C*len(b) + P")},
		{
			names: method + "AppendEncode", signature: "e dst src -> r", traits: writesElements,
			ensures: sized("len(r) >= len(dst); B*len(r) >= B*len(dst) + C*len(src); B*len(r) <= B*len(dst) + C*len(src) + P"),
		},
		// Decoding skips line breaks and stops at an error, so it needs no room for certain.
		{names: method + "Decode", signature: "e dst src -> n err", ensures: sized("n >= 0; n <= len(dst); n <= len(src); C*n <= B*len(src)"), traits: writesElements},
		{names: method + "DecodeString", signature: "e s -> b err", ensures: sized("len(b) <= len(s); C*len(b) <= B*len(s)"), outcomes: []outcome{emptyText}},
		{names: method + "AppendDecode", signature: "e dst src -> r err", ensures: sized("len(r) >= len(dst); C*len(r) <= C*len(dst) + B*len(src)"), traits: writesElements},
	}
}
