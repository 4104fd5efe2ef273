package generate

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"regexp"
	"strconv"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/soundness/loose"
)

// A trial takes too few seeds to meet every twist.
func TestScenesTypeCheck(t *testing.T) {
	archives, err := loose.Compile(t.Context(), "bufio", "encoding/binary", "encoding/json", "maps", "math/rand", "regexp", "sort")
	if err != nil {
		t.Fatal(err)
	}
	fset := token.NewFileSet()
	imports := archives.Importer(fset)
	for seed := uint64(1); seed < 4000; seed += 2 {
		text := Program(seed, 1)
		file, err := parser.ParseFile(fset, "subject.go", text, parser.SkipObjectResolution)
		if err == nil {
			_, err = loose.Check("subject", fset, []*ast.File{file}, imports)
		}
		if err != nil {
			t.Errorf("%v\n%s", err, text[len(prelude):])
		}
	}
}

func TestEachFlawComesWithin2000Seeds(t *testing.T) {
	header := regexp.MustCompile(`is flawed: (.*), twist (\d+) of (\d+)`)
	for _, first := range []uint64{0, 777_777} {
		seen, want := map[string]map[string]bool{}, map[string]string{}
		for _, match := range header.FindAllStringSubmatch(string(Program(first, 2000)), -1) {
			name := match[1]
			if seen[name] == nil {
				seen[name] = map[string]bool{}
			}
			seen[name][match[2]], want[name] = true, match[3]
		}
		for _, p := range parts {
			if got := strconv.Itoa(len(seen[p.name])); got != want[p.name] {
				t.Errorf("from seed %d, %s has %s of its %s flaws: raise its weight", first, p.name, got, want[p.name])
			}
		}
	}
}

func TestUnitDependsOnItsSeedAlone(t *testing.T) {
	const count = 200
	apart := []byte(prelude)
	for seed := range uint64(count) {
		apart = append(apart, Program(seed, 1)[len(prelude):]...)
	}
	if !bytes.Equal(apart, Program(0, count)) {
		t.Error("the units differ from those of one program")
	}
}
