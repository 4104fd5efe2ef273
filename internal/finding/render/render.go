// Package render prints findings for people, programs and CI services.
package render

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/finding"
)

// A Run is what there is to say about one run of the command.
type Run struct {
	Findings  []finding.Finding
	Failure   error // why some packages were not analysed
	Fixable   int   // how many of the findings -fix would mend
	Analyzers []*analysis.Analyzer
	Version   string
	Dir       string // file names are printed relative to it
	Lines     *finding.Lines
}

// Formats holds the printer of each format, by name.
var Formats = map[string]func(io.Writer, Run) error{
	"text": Text, "json": JSON, "sarif": SARIF, "github": GitHub, "gitlab": GitLab, "checkstyle": Checkstyle,
}

// IsTerminal reports whether a person is likely to be watching w.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

// ShortPath returns file relative to dir, unless that is longer.
func ShortPath(dir, file string) string {
	if relative, err := filepath.Rel(dir, file); err == nil && len(relative) < len(file) {
		return relative
	}
	return file
}

// repositoryRoot returns the Git work tree around dir, or else dir. Code
// scanning services resolve paths from there, wherever the module lies.
func repositoryRoot(dir string) string {
	for root := dir; ; root = filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, ".git")); err == nil {
			return root
		}
		if root == filepath.Dir(root) {
			return dir
		}
	}
}

// Count returns a number with its noun.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
