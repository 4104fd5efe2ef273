package baseline

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	formatName    = "rangevet-baseline"
	formatVersion = 1
)

type header struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

type entry struct {
	key
	Count int `json:"count"`
}

func sortedKeys(counts map[key]int) []key {
	return slices.SortedFunc(maps.Keys(counts), func(a, b key) int {
		return cmp.Or(
			strings.Compare(a.File, b.File),
			strings.Compare(a.Func, b.Func),
			strings.Compare(a.Code, b.Code),
			strings.Compare(a.Analyzer, b.Analyzer),
		)
	})
}

// encode writes sorted entries, one a line, so that versions diff and merge well.
func encode(counts map[key]int) ([]byte, error) {
	var out bytes.Buffer
	fmt.Fprintf(&out, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"findings\": [", formatName, formatVersion)
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	separator := ""
	for _, k := range sortedKeys(counts) {
		out.WriteString(separator + "\n    ")
		if err := encoder.Encode(entry{k, counts[k]}); err != nil {
			return nil, err
		}
		out.Truncate(out.Len() - len("\n"))
		separator = ","
	}
	out.WriteString("\n  ]\n}\n")
	return out.Bytes(), nil
}

func decode(data []byte) (*Baseline, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("not UTF-8 text; save it as UTF-8")
	}
	// The header comes first, since another version may have other entries.
	var h header
	if err := json.Unmarshal(data, &h); err != nil {
		return nil, damaged(data, err)
	}
	if h.Format != formatName {
		return nil, errors.New("not a rangevet baseline")
	}
	if h.Version != formatVersion {
		return nil, fmt.Errorf("format version %d, but this rangevet reads version %d", h.Version, formatVersion)
	}
	var body struct{ Findings []entry }
	if err := json.Unmarshal(data, &body); err != nil {
		return nil, damaged(data, err)
	}
	if body.Findings == nil {
		return nil, damaged(data, errors.New("no list of findings"))
	}
	counts, lines, starts := make(map[key]int), make(map[key]int), entryLines(data)
	for i, e := range body.Findings {
		// The last test also catches a sum that overflows.
		if e.File == "" || e.Analyzer == "" || counts[e.key]+e.Count <= counts[e.key] {
			return nil, damaged(data, fmt.Errorf("entry %d needs a file, an analyzer and a positive count", i+1))
		}
		counts[e.key] += e.Count
		if i < len(starts) {
			lines[e.key] = starts[i]
		}
	}
	return &Baseline{counts: counts, lines: lines}, nil
}

// entryLines returns the line on which each entry starts, in data that has been decoded once.
func entryLines(data []byte) (lines []int) {
	var body struct{ Findings []json.RawMessage }
	if json.Unmarshal(data, &body) != nil {
		return nil
	}
	line := 1
	for _, raw := range body.Findings {
		before, after, _ := bytes.Cut(data, raw)
		line += bytes.Count(before, []byte("\n"))
		lines = append(lines, line)
		line, data = line+bytes.Count(raw, []byte("\n")), after
	}
	return lines
}

func damaged(data []byte, err error) error {
	lineAt := func(offset int64) int {
		return 1 + bytes.Count(data[:max(0, min(int(offset)-1, len(data)))], []byte("\n"))
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("line %d: %w", lineAt(syntax.Offset), err)
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		err = fmt.Errorf("line %d: unexpected %s", lineAt(mismatch.Offset), mismatch.Value)
	}
	return fmt.Errorf("damaged (%w); restore it, or make a new one with -write-baseline", err)
}
