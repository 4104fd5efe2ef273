package htmlpage

import "testing"

func TestColours(t *testing.T) {
	for _, test := range []struct{ source, want string }{
		{"", ""},
		{"var x int = 0x1F\n", "4k2p4t2p5n"},
		{"\tf(nil, x.string, min)", "3p3t16p"},
		{`"é😀 // if" + 'x'`, "12s2p3s"},
		{"x /* a\nb */ y", "2p10c1p"},
		{"`a\r\rb` + 1", "7s2p1n"},
		{"//line other.y:100\nif", "19c2k"},
		{"\xff\xff if \"open", "3p3k5s"},
	} {
		if got := colours(test.source); got != test.want {
			t.Errorf("colours(%q) = %q, want %q", test.source, got, test.want)
		}
	}
}
