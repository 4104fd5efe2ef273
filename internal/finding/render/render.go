// Package render prints findings as text, JSON or SARIF.
package render

import (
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
	Analyzers []*analysis.Analyzer
	Version   string
	Dir       string // file names are printed relative to it
	Lines     *finding.Lines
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
