package verify

import (
	"bytes"
	"fmt"
	"go/format"
	"io"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Tests prints a test file for each package that has a failing check. Each test panics at its check.
// Several files are set apart by lines that name them, as in a txtar archive.
func Tests(w io.Writer, packages []*Package) error {
	packages = slices.DeleteFunc(slices.Clone(packages), func(p *Package) bool { return len(p.failing()) == 0 })
	for _, p := range packages {
		text, err := format.Source(p.testFile())
		if err != nil {
			return fmt.Errorf("internal error: the test for %s does not parse: %w", p.Types.Path(), err)
		}
		if len(packages) > 1 {
			name := filepath.Join(filepath.Dir(p.failing()[0].File), p.Types.Name()+"_rangevet_test.go")
			text = fmt.Appendf(nil, "-- %s --\n%s", name, text)
		}
		if _, err := w.Write(text); err != nil {
			return err
		}
	}
	return nil
}

// NoTests prints a file for dir that has no tests, since an empty one would not compile.
func NoTests(w io.Writer, packages []*Package, dir string) error {
	at := slices.IndexFunc(packages, func(p *Package) bool { return p.dir == dir })
	if at < 0 {
		return nil
	}
	_, err := fmt.Fprintf(w, "package %s\n\n// rangevet verify found no failing check.\n", packages[at].Types.Name())
	return err
}

func (p *Package) failing() []*Check {
	return slices.DeleteFunc(slices.Collect(Checks(p)), func(c *Check) bool { return !c.Fails() })
}

func (p *Package) testFile() []byte {
	var tests bytes.Buffer
	imports := map[string]string{}
	taken := map[string]bool{}
	for _, c := range p.failing() {
		fmt.Fprintf(&tests, "\n// %s:%d:%d: %s.\n", filepath.Base(c.File), c.Line, c.Col, c.message())
		// Two packages of one name cannot both be imported under it.
		merged := maps.Clone(imports)
		maps.Copy(merged, c.example.imports)
		merged["testing"] = importName(p.Types, "testing")
		reason := c.example.untestable
		if len(slices.Compact(slices.Sorted(maps.Values(merged)))) < len(merged) {
			reason = "it needs two packages of the same name"
		}
		if reason != "" {
			fmt.Fprintf(&tests, "// There is no test, because %s.\n", reason)
			continue
		}
		imports = merged
		fmt.Fprintf(&tests, "func %s(*%s.T) {\n%s\n}\n", p.testName(c, taken), imports["testing"], c.Input)
	}
	file := fmt.Appendf(nil, "package %s\n", p.Types.Name())
	if len(imports) > 0 {
		file = append(file, "import (\n"...)
		for _, imported := range slices.Sorted(maps.Keys(imports)) {
			if imports[imported] != path.Base(imported) {
				file = append(file, imports[imported]...)
			}
			file = fmt.Appendf(file, " %q\n", imported)
		}
		file = append(file, ")\n"...)
	}
	return append(file, tests.Bytes()...)
}

func (p *Package) testName(c *Check, taken map[string]bool) string {
	_, function, _ := strings.Cut(c.Func, ".")
	words := strings.FieldsFunc(function, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	stem := fmt.Sprintf("TestPanic_%s_%d", strings.Join(words, "_"), c.Line)
	name := stem
	for n := 2; taken[name] || p.Types.Scope().Lookup(name) != nil; n++ {
		name = fmt.Sprint(stem, "_", n)
	}
	taken[name] = true
	return name
}
