package generate

import (
	"fmt"
	"strings"
)

// libraryCalls lists calls that have contracts, as their result types, a colon and the call.
// In a call, $s and $t stand for strings, $b for a []byte, $x for a []int and $i for an int.
var libraryCalls = [...]string{
	"int:strings.Index($s, $t)", "int:strings.LastIndex($s, $t)", "int:strings.IndexByte($s, ',')", "int:strings.IndexAny($s, $t)",
	"int:strings.IndexRune($s, rune($i))", "int:strings.Count($s, $t)", "int:strings.Compare($s, $t)", "int:len(strings.Split($s, $t))",
	"int:len(strings.SplitN($s, $t, $i%4))", "int:len(strings.Fields($s))", "bool:strings.HasPrefix($s, $t)", `bool:strings.HasSuffix($s, "ab")`,
	"bool:strings.Contains($s, $t)", "bool:strings.EqualFold($s, $t)", "string string bool:strings.Cut($s, $t)", "string bool:strings.CutPrefix($s, $t)",
	"string:strings.TrimSuffix($s, $t)", "string:strings.TrimSpace($s)", "string:strings.Trim($s, $t)", `string:strings.Repeat("ab", $i%4)`,
	"int:len(strings.ToUpper($s))", "int:bytes.IndexByte($b, 1)", `bool:bytes.HasPrefix($b, []byte("a"))`, "bool:bytes.Equal($b, []byte($t))",
	"int32 int:utf8.DecodeRuneInString($s)", "int32 int:utf8.DecodeLastRune($b)", "int:utf8.RuneLen(rune($i))", "int:utf8.RuneCountInString($s)",
	"int:utf8.EncodeRune($b, rune($i))", "string:strconv.Itoa($i)", "int error:strconv.Atoi($s)", "int64 error:strconv.ParseInt($s, 10, 8)",
	"int:bits.Len(uint($i))", "int:bits.TrailingZeros8(uint8($i))", "int:bits.LeadingZeros32(uint32($i))", "int:bits.OnesCount16(uint16($i))",
	"uint16:binary.BigEndian.Uint16($b)", "uint64 int:binary.Uvarint($b)", "int:slices.Index($x, $i)", "bool:slices.Contains($x, $i)",
	"int bool:slices.BinarySearch($x, $i)", "[]int:slices.Clone($x)", "[]int:slices.Compact($x)", "[]int:slices.Delete($x, 1, $i)",
	"[]int:slices.Insert($x, $i, 7)", "[]int:slices.Grow($x, $i%9)", "int:slices.Max($x)", "int:sort.SearchInts($x, $i)",
	"int:sort.Search($i, func(k int) bool { return k > 3 })", "int:slices.IndexFunc($x, func(k int) bool { $v--; return k > 3 })",
}

// library calls the standard library, and relies on the result to index an argument.
func (g *generator) library() {
	results, call, _ := strings.Cut(pick(g, libraryCalls[:]...), ":")
	subject := g.resliceable()
	for _, hole := range [...][2]string{{"$s", "string"}, {"$b", "[]byte"}, {"$x", "[]int"}} {
		if strings.Contains(call, hole[0]) {
			s, ok := find(g, g.sequences, func(s sequence) bool { return s.typ == hole[1] && s.reslices() })
			if !ok {
				g.define(g.value(hole[1]), hole[1])
				s = g.sequences[len(g.sequences)-1]
			}
			call, subject = strings.ReplaceAll(call, hole[0], s.text), s
		}
	}
	needle := pick(g, `""`, `","`, `"a"`, `"ab"`, g.value("string"))
	types := strings.Fields(results)
	names := g.define(strings.NewReplacer("$t", needle, "$i", g.index(), "$v", g.wordVariable()).Replace(call), types...)
	switch last := names[len(names)-1]; types[len(types)-1] {
	case "int":
		g.block(fmt.Sprintf("if %s %s", last, pick(g, ">= 0", ">= 0", "!= -1", "> 0")), func() { g.access(subject, last+g.jitter()) })
	case "bool":
		g.block("if "+last, func() { g.line("_ = %s[%s]", subject.text, pick(g, "0", "1", ":len("+needle+")", "len("+needle+")")) })
	default:
		g.observe()
	}
}
