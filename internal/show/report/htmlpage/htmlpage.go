// Package htmlpage writes the verdicts of rangevet report as one page that needs no network.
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

// Page returns the page for a run of [report.Analyzer] and [Analyzer]. It gets each source file from read.
func Page(analysed []vetdriver.Package, read func(name string) ([]byte, error)) ([]byte, error) {
	packages, err := gather(analysed, read)
	if err != nil {
		return nil, err
	}
	// Marshal escapes <, so no text can end the element that holds the data.
	data, err := json.Marshal(packages)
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
