package render

import (
	"cmp"
	"encoding/json"
	"io"
	"net/url"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
)

// The part of SARIF 2.1.0 that rangevet writes. A SARIF module would add its
// schema validator to the start-up of every run of the vet tool.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Invocations []sarifInvocation `json:"invocations"`
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
	}
	sarifDriver struct {
		Name           string      `json:"name"`
		Version        string      `json:"version"`
		InformationURI string      `json:"informationUri"`
		Rules          []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID               string    `json:"id"`
		ShortDescription sarifText `json:"shortDescription"`
		FullDescription  sarifText `json:"fullDescription"`
		Help             sarifText `json:"help"`
		HelpURI          string    `json:"helpUri,omitempty"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifInvocation struct {
		ExecutionSuccessful bool          `json:"executionSuccessful"`
		Notifications       []sarifNotice `json:"toolExecutionNotifications,omitempty"`
	}
	sarifNotice struct {
		Level     string          `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations,omitempty"`
	}
	sarifResult struct {
		RuleID    string `json:"ruleId"`
		RuleIndex int    `json:"ruleIndex"`
		sarifNotice
		RelatedLocations []sarifLocation `json:"relatedLocations,omitempty"`
	}
	sarifLocation struct {
		ID               int `json:"id,omitempty"`
		PhysicalLocation struct {
			ArtifactLocation sarifArtifact `json:"artifactLocation"`
			Region           sarifRegion   `json:"region"`
		} `json:"physicalLocation"`
		Message sarifText `json:"message,omitzero"`
	}
	sarifArtifact struct {
		URI       string `json:"uri"`
		URIBaseID string `json:"uriBaseId,omitempty"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
)

var sarifLevels = map[string]string{finding.Certain: "error", finding.Likely: "warning", finding.Possible: "note"}

const directiveDoc = `report malformed suppression comments

A suppression comment has the form //rangevet:ignore NAME[,NAME] reason.
One with no reason or with an unknown name suppresses nothing.`

const unusedDoc = `report suppression comments and baseline entries that hide nothing

Remove the comment, or record the baseline again with -write-baseline.`

// SARIF prints a SARIF 2.1.0 log. What could not be analysed becomes a notification.
// Only a whole package marks the invocation as unsuccessful, since GitHub rejects such a log.
func SARIF(w io.Writer, run Run) error {
	var rules []sarifRule
	for _, a := range run.Analyzers {
		rules = append(rules, newRule(a.Name, a.Doc, a.URL))
	}
	rules = append(rules, newRule(finding.Directive, directiveDoc, ""))
	if slices.ContainsFunc(run.Findings, func(f finding.Finding) bool { return f.Analyzer == finding.Unused }) {
		rules = append(rules, newRule(finding.Unused, unusedDoc, ""))
	}

	out := sarifRun{ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	out.Tool.Driver = sarifDriver{"rangevet", run.Version, "https://github.com/rangevet/rangevet", rules}
	var notifications []sarifNotice
	if run.Failure != nil {
		notifications = append(notifications, sarifNotice{Level: "error", Message: newMessage(run.Failure.Error())})
	}
	root := repositoryRoot(run.Dir)
	for _, f := range run.Findings {
		notice := sarifNotice{
			Level:     cmp.Or(sarifLevels[f.Level], "warning"),
			Message:   newMessage(f.Message),
			Locations: []sarifLocation{newLocation(f.Source, root, run.Lines)},
		}
		if f.Analyzer == finding.Incomplete {
			notifications = append(notifications, notice)
			continue
		}
		result := sarifResult{
			RuleID:      f.Analyzer,
			RuleIndex:   slices.IndexFunc(rules, func(r sarifRule) bool { return r.ID == f.Analyzer }),
			sarifNotice: notice,
		}
		for i, note := range f.Related {
			location := newLocation(note.Source, root, run.Lines)
			location.ID, location.Message = i+1, newMessage(note.Message)
			result.RelatedLocations = append(result.RelatedLocations, location)
		}
		out.Results = append(out.Results, result)
	}
	out.Invocations = []sarifInvocation{{run.Failure == nil, notifications}}

	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{out}})
}

// sarifEscapes keep a viewer from taking {0} for a placeholder, or fs[i](x) for a link.
var sarifEscapes = strings.NewReplacer("{", "{{", "}", "}}", "](", "] (")

func newMessage(text string) sarifText { return sarifText{sarifEscapes.Replace(text)} }

func newRule(name, doc, uri string) sarifRule {
	summary, rest, _ := strings.Cut(doc, "\n\n")
	firstParagraph, _, _ := strings.Cut(rest, "\n\n")
	description := strings.Join(strings.Fields(cmp.Or(firstParagraph, summary)), " ")
	return sarifRule{name, newMessage(summary), newMessage(description), newMessage(doc), uri}
}

// newLocation takes the range in the Go file even under a //line directive,
// since a viewer needs a file that exists and columns that it can count.
func newLocation(r finding.Range, root string, lines *finding.Lines) sarifLocation {
	artifact := sarifArtifact{URI: finding.FileURI(r.File)}
	if relative, ok := finding.Below(root, r.File); ok {
		artifact = sarifArtifact{(&url.URL{Path: relative}).String(), "%SRCROOT%"}
	}
	var location sarifLocation
	location.PhysicalLocation.ArtifactLocation = artifact
	location.PhysicalLocation.Region = sarifRegion{
		r.Line, 1 + finding.UTF16Offset(lines.Text(r.File, r.Line), r.Col),
		r.EndLine, 1 + finding.UTF16Offset(lines.Text(r.File, r.EndLine), r.EndCol),
	}
	return location
}
