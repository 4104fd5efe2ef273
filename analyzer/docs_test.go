package analyzer_test

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/dev/enginetest"
)

// Each analyzer's page has a bad example, the message for it, and a good example.
func TestDocumentedExamples(t *testing.T) {
	layout := regexp.MustCompile("(?s)Bad:\n\n```go\n(.*?)```\n\n    (.*?)\n\nGood:\n\n```go\n(.*?)```")
	for _, a := range analyzer.All() {
		page, err := os.ReadFile("../docs/analyzers/" + a.Name + ".md")
		parts := layout.FindStringSubmatch(strings.ReplaceAll(string(page), "\r\n", "\n"))
		if err != nil || parts == nil {
			t.Fatalf("%s has no examples: %v", a.Name, err)
		}
		for code, want := range map[string]string{parts[1]: "[" + parts[2] + "]", parts[3]: "[]"} {
			header := "package p; "
			if strings.Contains(code, "strings.") {
				header += `import "strings"; `
			}
			var messages []string
			for _, d := range enginetest.Run(t, enginetest.Analyze(t, header+code), analyzer.All()...) {
				messages = append(messages, d.Message)
			}
			if got := fmt.Sprint(messages); got != want {
				t.Errorf("%s: got %s, want %s", a.Name, got, want)
			}
		}
	}
}
