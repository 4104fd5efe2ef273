package render

import (
	"bufio"
	"encoding/json"
	"io"

	"github.com/rangevet/rangevet/internal/finding"
)

// These types are the documented format, kept apart from the internal one.
type (
	// A Record is a finding as JSON.
	Record struct {
		finding.Range
		Analyzer string     `json:"analyzer"`
		Level    string     `json:"level,omitempty"`
		Func     string     `json:"func,omitempty"`
		Message  string     `json:"message"`
		Related  []jsonNote `json:"related,omitempty"`
		Fixes    []jsonFix  `json:"fixes,omitempty"`
	}
	jsonNote struct {
		finding.Range
		Message string `json:"message"`
	}
	jsonFix struct {
		Message string     `json:"message"`
		Edits   []jsonEdit `json:"edits"`
	}
	jsonEdit struct {
		File  string `json:"file"`
		Start int    `json:"start"`
		End   int    `json:"end"`
		New   string `json:"new"`
	}
)

// JSON prints one object a line for each finding.
func JSON(w io.Writer, run Run) error { return JSONLines(w, Records(run.Findings)) }

// Records converts findings to their documented form.
func Records(findings []finding.Finding) []Record {
	records := make([]Record, len(findings))
	for i, f := range findings {
		record := Record{Range: f.Shown(), Analyzer: f.Analyzer, Level: f.Level, Func: f.Func, Message: f.Message}
		for _, note := range f.Related {
			record.Related = append(record.Related, jsonNote{note.Shown(), note.Message})
		}
		for _, fix := range f.Fixes {
			edits := make([]jsonEdit, len(fix.Edits))
			for i, e := range fix.Edits {
				edits[i] = jsonEdit{e.File, e.Start, e.End, e.New}
			}
			record.Fixes = append(record.Fixes, jsonFix{fix.Message, edits})
		}
		records[i] = record
	}
	return records
}

// JSONLines prints each record on a line of its own.
func JSONLines[T any](w io.Writer, records []T) error {
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, record := range records {
		if err := encoder.Encode(record); err != nil {
			return err
		}
	}
	return out.Flush()
}
