// Package htmlpage writes findings and the verdicts of rangevet report as one page that needs no network.
//
// The page is a fixed script and a block of JSON. The script builds only what is
// on show, so a large module stays usable, and never treats the data as markup.
package htmlpage

import (
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"encoding/json"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed page.js
	script string
)

// content is the data that page.js reads.
type content struct {
	Files    []*file `json:"files"`
	Findings []card  `json:"findings"`
	Partial  bool    `json:"partial"`
}

// Page returns the page for a run of [report.Analyzer] and [Analyzer], with the given findings of that run.
// It warns of a failure of the run, but omits its text, which may name directories. It gets each source file from read.
func Page(analysed []vetdriver.Package, findings []finding.Finding, failure error, read func(name string) ([]byte, error)) ([]byte, error) {
	shown := newSources(analysed, read)
	if err := shown.markChecks(analysed); err != nil {
		return nil, err
	}
	cards, err := shown.cards(findings)
	if err != nil {
		return nil, err
	}
	// Marshal escapes <, so no text can end the element that holds the data.
	data, err := json.Marshal(content{shown.files, cards, failure != nil})
	if err != nil {
		return nil, err
	}
	fill := strings.NewReplacer("{{style}}", style, "{{script}}", script, "{{data}}", string(data), "{{script hash}}", hash(script))
	return []byte(fill.Replace(markup)), nil
}

// hash names a script to the page's security policy, which runs no other. A browser hashes it with Unix line ends.
func hash(script string) string {
	sum := sha256.Sum256([]byte(strings.ReplaceAll(script, "\r\n", "\n")))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
