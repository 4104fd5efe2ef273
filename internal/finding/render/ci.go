package render

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rangevet/rangevet/internal/finding"
)

// An annotation is a finding as CI services want it: in a file that exists, named from the repository's root.
type annotation struct {
	finding.Finding
	path string
}

// annotations adds one for a failure, so that the file of a failed run does not look clean.
func annotations(run Run) (all []annotation) {
	root := repositoryRoot(run.Dir)
	findings := run.Findings
	if run.Failure != nil {
		whole := finding.Place{Source: finding.Range{File: run.Dir, Line: 1, Col: 1, EndLine: 1, EndCol: 1}}
		findings = append(slices.Clip(findings), finding.Finding{Place: whole, Analyzer: finding.Incomplete, Message: run.Failure.Error()})
	}
	for _, f := range findings {
		path, _ := finding.Below(root, f.Source.File)
		all = append(all, annotation{f, path})
	}
	return all
}

// severity chooses a service's word. What was not analysed has no level, and counts as certain.
func (a annotation) severity(certain, likely, possible string) string {
	return cmp.Or(map[string]string{finding.Likely: likely, finding.Possible: possible}[a.Level], certain)
}

var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// GitHub prints workflow commands, which GitHub Actions shows beside the code.
func GitHub(w io.Writer, run Run) error {
	out := bufio.NewWriter(w)
	for _, a := range annotations(run) {
		r := a.Source
		fmt.Fprintf(out, "::%s file=%s,line=%d,", a.severity("error", "warning", "notice"), githubProperty.Replace(a.path), r.Line)
		if r.EndLine == r.Line { // GitHub takes no columns for several lines.
			fmt.Fprintf(out, "col=%d,endColumn=%d,", r.Col, r.EndCol)
		}
		fmt.Fprintf(out, "endLine=%d,title=rangevet (%s)::%s\n", r.EndLine, a.Analyzer, githubData.Replace(a.Message))
	}
	return out.Flush()
}

type gitlabIssue struct {
	Description string `json:"description"`
	CheckName   string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
		} `json:"lines"`
	} `json:"location"`
}

// GitLab prints a Code Quality report. GitLab compares branches by fingerprint, so
// that is unique and, like a baseline's entry, survives a moved line.
func GitLab(w io.Writer, run Run) error {
	issues := []gitlabIssue{}
	copies := make(map[string]int)
	for _, a := range annotations(run) {
		identity := strings.Join([]string{a.path, a.Func, a.Analyzer, run.Lines.Code(a.Source.File, a.Source.Line)}, "\x00")
		copies[identity]++
		issue := gitlabIssue{
			Description: a.Message,
			CheckName:   "rangevet/" + a.Analyzer,
			Fingerprint: fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, identity, "\x00", copies[identity]))),
			Severity:    a.severity("critical", "major", "minor"),
		}
		issue.Location.Path, issue.Location.Lines.Begin = a.path, a.Source.Line
		issues = append(issues, issue)
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(issues)
}

type (
	checkstyleLog struct {
		XMLName xml.Name          `xml:"checkstyle"`
		Version string            `xml:"version,attr"`
		Files   []*checkstyleFile `xml:"file"`
	}
	checkstyleFile struct {
		Name   string            `xml:"name,attr"`
		Errors []checkstyleError `xml:"error"`
	}
	checkstyleError struct {
		Line     int    `xml:"line,attr"`
		Column   int    `xml:"column,attr"`
		Severity string `xml:"severity,attr"`
		Message  string `xml:"message,attr"`
		Source   string `xml:"source,attr"`
	}
)

// Checkstyle prints the XML of that tool, which many CI servers read.
func Checkstyle(w io.Writer, run Run) error {
	log := checkstyleLog{Version: "5.0"}
	files := make(map[string]*checkstyleFile)
	for _, a := range annotations(run) {
		file := files[a.path]
		if file == nil {
			file = &checkstyleFile{Name: a.path}
			files[a.path], log.Files = file, append(log.Files, file)
		}
		file.Errors = append(file.Errors, checkstyleError{a.Source.Line, a.Source.Col, a.severity("error", "warning", "info"), a.Message, "rangevet." + a.Analyzer})
	}
	data, err := xml.MarshalIndent(log, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	}
	return err
}
