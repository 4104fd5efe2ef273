package suppress

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"
	"testing"
)

func TestParseComment(t *testing.T) {
	for text, want := range map[string][]string{
		"//rangevet:ignore bounds a reason":        {"bounds"},
		"//rangevet:ignore\tbounds,uninit // 理由":   {"bounds", "uninit"},
		"// rangevet:ignore bounds a reason":       {"bounds"},
		"//  rangevet: ignore uninit a reason":     {"uninit"},
		"//\t//rangevet:ignore bounds an example":  nil,
		"// rangevet:ignores bounds":               nil,
		"//nolint:rangevet":                        analyzerNames,
		"// nolint:gosec, rangevet // both":        analyzerNames,
		"//nolint:rangevet because":                analyzerNames,
		"//nolint:gosec // but not,rangevet":       nil,
		"//nolint:gosec but not, rangevet":         nil,
		"//nolint:rangevetter":                     nil,
		"// rangevet:ignore comments are for this": nil,
	} {
		if got, err := parseComment(text); err != nil || !slices.Equal(got, want) {
			t.Errorf("parseComment(%q) = %v, %v, want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"//rangevet:":                          "unknown rangevet directive",
		"// rangevet:ignore":                   "names no analyzer",
		"// rangevet:ignore bounds":            "no reason",
		"// rangevet:ignore bound a typo":      "unknown analyzer",
		"/* rangevet:ignore bounds why */":     "must be a // comment",
		"//rangevet:ignored bounds why":        "unknown rangevet directive",
		"//rangevet:ignore":                    "names no analyzer",
		"//rangevet:ignore bounds":             "no reason",
		"//rangevet:ignore bounds // --":       "no reason",
		"//rangevet:ignore bounds, uninit why": "stray comma",
		"//rangevet:ignore bounds,nil why":     `unknown analyzer "nil"`,
	} {
		if got, err := parseComment(text); got != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("parseComment(%q) = %v, %v, want the error %q", text, got, err, want)
		}
	}
}

func TestScopes(t *testing.T) {
	const source = `package p

//rangevet:ignore bounds the function
func whole() {
	_ = func() { _ = quiet }
}

func lines() {
	_ = quiet //rangevet:ignore bounds this line only
	_ = loud
	//rangevet:ignore bounds the first line after the group
	//rangevet:ignore uninit likewise
	/* part of the group */ _ = quiet
	_ = loud
	//rangevet:ignore bounds an empty line

	_ = loud //rangevet:ignore uninit another analyzer
	_ = loud //rangevet:ignore bounds
	if f(
		loud,
	) { //nolint:rangevet
		_ = loud
	}
//line grammar.y:9
	_ = loud
}

var _ = quiet //nolint:rangevet`
	for _, newline := range []string{"\n", "\r\n"} {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", strings.ReplaceAll(source, "\n", newline), parser.ParseComments)
		if err != nil {
			t.Fatal(err)
		}
		set := parse(fset, []*ast.File{file})
		for n := range ast.Preorder(file) {
			if id, ok := n.(*ast.Ident); ok && (id.Name == "quiet" || id.Name == "loud") {
				if got := set.suppresses("bounds", id.Pos()); got != (id.Name == "quiet") {
					t.Errorf("%v: suppresses(%s) = %v", fset.PositionFor(id.Pos(), false), id.Name, got)
				}
			}
		}
		if len(set.problems) != 1 || fset.Position(set.problems[0].Pos).Line != 18 {
			t.Errorf("problems = %v, want one on line 18", set.problems)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("//rangevet:ignore bounds,uninit why")
	f.Add("//nolint:a,rangevet // why\r\n")
	f.Add("//line a:1\n//rangevet:ignore\nfunc f() {}")
	f.Fuzz(func(t *testing.T, text string) {
		names, err := parseComment(text)
		if err != nil && names != nil {
			t.Errorf("the malformed %q suppresses %v", text, names)
		}
		if len(names) > 0 {
			if again, err := parseComment(Format(names, "why")); err != nil || !slices.Equal(again, names) {
				t.Errorf("%v came back as %v, %v", names, again, err)
			}
		}

		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "p.go", "package p\n"+text, parser.ParseComments)
		if err == nil && parse(fset, []*ast.File{file}).suppresses("bounds", file.Package) {
			t.Errorf("%q suppresses the line before it", text)
		}
	})
}
