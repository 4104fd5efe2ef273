package explain

import (
	"bytes"
	"encoding/xml"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/testenv"
)

// render returns the lines of text in what the real dot draws.
func render(t *testing.T, graphs string) (texts []string) {
	t.Helper()
	var svg, complaints bytes.Buffer
	dot := exec.Command(testenv.Program(t, "dot", "install Graphviz"), "-Tsvg")
	dot.Stdin, dot.Stdout, dot.Stderr = strings.NewReader(graphs), &svg, &complaints
	if err := dot.Run(); err != nil || strings.Contains(complaints.String(), "<stdin>") {
		t.Fatalf("dot: %v\n%s\n%s", err, &complaints, graphs)
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "text" {
			var text string
			if err := decoder.DecodeElement(&text, &start); err != nil {
				t.Fatal(err)
			}
			texts = append(texts, text)
		}
	}
}

func TestDotAcceptsGraphs(t *testing.T) {
	var graphs strings.Builder
	for _, name := range []string{"lines.go", "loops.go"} {
		text := readFile(t, "testdata/"+name)
		p := analyze(t, name, text)
		for i, line := range strings.Split(text, "\n") {
			if strings.HasPrefix(line, "func ") && strings.HasSuffix(line, "{") {
				if err := Graph(&graphs, p, Target{name, i + 1}); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	drawn := strings.Join(render(t, graphs.String()), "\n")
	for _, want := range []string{"sum in lines.go", "0 <= i < len(buf)", "[safe]", "[fails]", "unreachable"} {
		if !strings.Contains(drawn, want) {
			t.Errorf("no graph shows %q", want)
		}
	}
}

func TestTextStaysTextInGraphs(t *testing.T) {
	const name, key = `"]; x -> y <b>&lt;\N.go`, `m["\"}&amp;<i>\\G"]`
	text := "package p\nfunc F(m map[string]int, s []int) int { return s[" + key + "] + s[m[`" + strings.Repeat("é", 20_000) + "`]] + s[m[`\x01`]] }\n"
	var graph strings.Builder
	if err := Graph(&graph, analyze(t, name, text), Target{name, 2}); err != nil {
		t.Fatal(err)
	}
	drawn := strings.Join(render(t, graph.String()), "\n")
	for _, want := range []string{name, key, "éé…", `\x01`} {
		if !strings.Contains(drawn, want) {
			t.Errorf("the graph does not show %s:\n%s", want, drawn)
		}
	}
}
