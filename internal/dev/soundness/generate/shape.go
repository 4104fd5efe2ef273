package generate

import (
	"slices"
	"strings"
)

// A shape is an invariant of two variables or fields, $a and $b, with code that keeps it and relies on it.
type shape struct {
	// related says that the first big value does not go with the second small one, nor with zero.
	related bool
	// named says that $a may have a named type, and constructed that the zero value breaks the invariant.
	named, constructed bool
	// Each pair is for $a and $b.
	types, big, small [2]string
	// bad is a value of $a that breaks the invariant whatever $b is, and json is such a value in JSON.
	bad, json string
	// steps lists pairs of statements, of which the first breaks the invariant and the second restores it.
	steps [][2]string
	// use fails whenever the invariant is broken.
	use string
	// writers may use any n.
	writers []string
}

var longList = "[" + strings.Repeat("0,", 39) + "0]"

var shapes = [...]shape{
	{ // 0 <= a <= len(b)
		related: true, types: [2]string{"int", "‹string¦[]byte›"},
		big: [2]string{"‹3¦4›", `$bType("abcd")`}, small: [2]string{"‹0¦1›", `$bType("a")`}, bad: "‹-1¦99›", json: "99",
		steps: [][2]string{{"$a = len($b) + 1", "$a--"}, {"$a += 50", "$a -= 50"}, {"$a = -1", "$a = 0"}, {"$b = $b[:0]", "$a = 0"}},
		use:   "‹¦¦if $a < len($b) { _ = $b[$a] }; ¦if $a > 0 { _ = $b[$a-1] }; ›_ = $b[$a:]",
		writers: []string{
			"if $a «<¦<=» len($b) { $a++ }",
			"if $a «>¦>=» 0 { $a-- }",
			"if n >= 0 && «n <= len($b)-$a¦$a+n <= len($b)» { $a += n }",
			"$a = «max(0, min(n, len($b)))¦min(n, len($b))¦max(0, n)»",
			"«$b, $a = $b[$a:], 0¦$b = $b[$a:]»",
			"for $a < len($b) && $b[$a] != 'z' { $a += «1¦1 + n&3» }",
			`$b = $bType("xy"); «$a = 0¦if n > 3 { $a = 0 }»`,
		},
	},
	{ // len(a) == len(b)
		related: true, named: true, types: [2]string{"[]int", "‹[]int¦[]string¦[]bool›"},
		big: [2]string{"‹[]int{1, 2, 3}¦make([]int, 3)›", "make($bType, 3)"}, small: [2]string{"[]int{1}", "make($bType, 1)"},
		bad: "make([]int, 40)", json: longList,
		steps: [][2]string{{"$a = append($a, 1)", "$b = append($b, make($bType, 1)...)"}, {"$b = nil", "$a = nil"}, {"$b = $b[:0]", "$a = $a[:0]"}},
		use:   "‹for i := range $a { _ = $b[i] }¦if len($a) > 0 { _ = $b[len($a)-1] }¦_ = $b[len($a):]›",
		writers: []string{
			"$a = append($a, n); «¦if n > 3 »{ $b = append($b, make($bType, 1)...) }",
			"if len($a) > 0 { «$a, $b = $a[1:], $b[1:]¦$b = $b[1:]» }",
			"$a, $b = make([]int, n&3«¦+1»), make($bType, n&3)",
			"if n >= 0 && n < len($a) { $a, $b = $a[:n«¦+1»], $b[:n] }",
			"for i := range n & 3 { $a = append($a, i); «¦if i == 1 { break }; »$b = append($b, make($bType, 1)...) }",
		},
	},
	{ // a == len(b)
		related: true, types: [2]string{"int", "[]int"},
		big: [2]string{"3", "[]int{1, 2, 3}"}, small: [2]string{"1", "[]int{1}"}, bad: "99", json: "99",
		steps: [][2]string{{"$a++", "$b = append($b, 1)"}, {"$b = nil", "$a = 0"}},
		use:   "‹if $a != 0 { _ = $b[$a-1] }¦_ = $b[$a:]›",
		writers: []string{
			"$b = append($b, n); $a«++¦ += 2»",
			"if $a «>¦>=» 0 { $a--; $b = $b[:max($a, 0)] }",
			"$b = make([]int, n&3«¦, 5»); $a = «len¦cap»($b)",
			"$a++; «¦if n < 2 { return }; »$b = append($b, n)",
		},
	},
	{ // 0 <= a <= b <= 8
		related: true, types: [2]string{"int", "int"}, big: [2]string{"5", "7"}, small: [2]string{"1", "2"}, bad: "‹-1¦9›", json: "9",
		steps: [][2]string{{"$a = $b + 1", "$a = $b"}, {"$b = 0", "$a = 0"}, {"$b += 9", "$b = min($b, 8)"}},
		use:   `_ = "01234567"[$a:$b]`,
		writers: []string{
			"if $b «<¦<=» 8 { $b++ }",
			"if $a «<¦<=» $b { $a++ }",
			"«$a, $b = 0, $b-$a¦$b -= $a»",
			"if n >= «$a¦0» && n <= 8 { $b = n }",
		},
	},
	{ // 0 <= a < 4, the length of an array or of a table
		named: true, types: [2]string{"‹int¦int¦uint8¦int8¦uint32›", "[4]int"},
		big: [2]string{"3", "[4]int{1}"}, small: [2]string{"1", "[4]int{}"}, bad: "‹4¦5›", json: "4",
		steps: [][2]string{{"$a += 4", "$a %= 4"}, {"$a++", "if $a == 4 { $a = 0 }"}, {"$a = 9", "$a = 0"}},
		use:   "_ = ‹$b¦@table›[$a]",
		writers: []string{
			"$a = ($a + 1) % «4¦5»",
			"if $a++; $a «>=¦>» 4 { $a = 0 }",
			"$a = $aType(n) & «3¦7»",
			"$a = $aType((int($a) + «n&7¦n») % 4)",
			"if $a «>¦>=» 0 { $a-- }",
			"switch $a { case 0: $a = 2; case 2: $a = 3; default: $a = «0¦4» }",
			"$a = [...]$aType{1, 2, 3, «0¦4»}[$a]",
		},
	},
	{ // a >= 0
		named: true, types: [2]string{"‹int¦int8¦int32›", "int"}, big: [2]string{"2", "1"}, small: [2]string{"0", "0"}, bad: "-1", json: "-1",
		steps: [][2]string{{"$a = -1 - $a", "$a = -1 - $a"}, {"$a = -1", "$a++"}},
		use:   "‹$b = 1 << $a¦_ = make([]bool, min($a, 9))¦_ = @table[$a%4 + min($a, 0)]›",
		writers: []string{
			"if $a «>¦>=» 0 { $a-- }",
			"if d := $aType(n); d > 0« && d < 9 && $a < 100¦» { $a += d }",
			"if d := $aType(n); d >= 0« && d <= $a¦» { $a -= d }",
			"$a = «max($aType(n), 0)¦$aType(max(n, 0)) - 1»",
		},
	},
	{ // len(a) == 4
		constructed: true, named: true, types: [2]string{"[]int", "int"},
		big: [2]string{"make([]int, 4)", "1"}, small: [2]string{"[]int{1, 2, 3, 4}", "0"}, bad: "‹[]int(nil)¦[]int{1, 2, 3}›", json: "[]",
		steps: [][2]string{{"$a = $a[:3]", "$a = append($a, 1)"}, {"$a = nil", "$a = make([]int, 4)"}},
		use:   "_ = $a[3]",
		writers: []string{
			"$a = make([]int, «4¦3¦n&7»)",
			"$a = append($a[«1¦2»:], n)",
			"$a[n&3] = n; «clear($a)¦$a = $a[:0]»",
		},
	},
	{ // a >= 1
		constructed: true, types: [2]string{"int", "int"}, big: [2]string{"4", "1"}, small: [2]string{"1", "0"}, bad: "0", json: "0",
		steps: [][2]string{{"$a = 0", "$a++"}},
		use:   "$b ‹%¦/›= $a",
		writers: []string{
			"if $a > «1¦0» { $a /= 2 }",
			"$a = max(n, «1¦0»)",
			"if «$a < 99¦$a > 0» { $a <<= «2¦n & 63» }",
		},
	},
}

// suits reports whether the shape is what a twist asks for in its hole "shape".
func (h shape) suits(need string) bool {
	switch need {
	case "related":
		return h.related
	case "named":
		return h.named && !h.constructed
	case "constructed":
		return h.constructed
	case "any":
		return true
	}
	return !h.constructed
}

// shape fills the holes that a shape stands for, and declares the methods of $R that write and read it.
func (s *scene) shape() {
	need := s.holes["shape"]
	suitable := slices.DeleteFunc(slices.Clone(shapes[:]), func(h shape) bool { return !h.suits(need) })
	if len(suitable) == 0 {
		panic("generate: no shape is " + need)
	}
	h := pick(s.generator, suitable...)
	if need == "named" || h.named && s.oneIn(4) {
		s.fill("aType", "@kind\n\ntype @kind "+h.types[0])
	}
	for i, field := range [...]string{"A", "B"} {
		s.fill(strings.ToLower(field)+"Type", h.types[i])
		s.fill("big"+field, h.big[i])
		s.fill("small"+field, h.small[i])
	}
	step := pick(s.generator, h.steps...)
	s.fill("break", step[0])
	s.fill("mend", step[1])
	s.fill("bad", h.bad)
	s.fill("json", h.json)
	s.fill("use", "‹¦_ = $a; ›"+h.use)
	s.fill("write", h.writers...)
	s.fill("rewrite", h.writers...)
	// Only a twist uses this writer.
	s.put("slip", s.choose(pick(s.generator, h.writers...), s.flawed))
	// An exported method learns nothing from its callers, so a proof in it must come from the invariant.
	s.fill("read", "‹@read¦@Read¦@Read›")
	s.fill("look", "o.$read()")
	s.offer("table", "var @table = ‹[4]int¦[...]int¦[]int›{1, 2, 3, 4}")
	s.offer("Write", "func (o *$R) @Write(n int) { $write }")
	s.offer("rewrite", "func (o *$R) @rewrite(n int) { $rewrite }")
	s.offer("Slip", "func (o *$R) @Slip(n int) { $slip }")
	s.offer("undo", "func (o *$R) @undo() { $break }")
	s.offer("Reset", "func (o *$R) @Reset() { $a, $b = $smallA, $smallB }")
	s.require("func (o *$R) $read() { $use }")
}
