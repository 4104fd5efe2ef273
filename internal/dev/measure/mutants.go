package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A mutant is a change of one token in the standard library that makes its tests die of a range panic.
type mutant struct {
	site
	col                    int
	old, new               string
	panicLine, first, last int // the last two bound its function
}

// readTable returns the rows of a file of tab-separated values, without its header.
func readTable(name string, columns int) (rows [][]string, err error) {
	text, err := os.ReadFile(name)
	for line := range strings.Lines(string(text)) {
		row := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		if len(row) != columns {
			return nil, fmt.Errorf("%s: %q does not have %d columns", name, line, columns)
		}
		rows = append(rows, row)
	}
	return rows[min(len(rows), 1):], err
}

// readMutants returns the mutants in batches, in none of which a function changes twice.
func readMutants() (batches [][]mutant, err error) {
	rows, err := readTable("testdata/mutants.tsv", 10)
	changes := map[site]int{}
	for _, row := range rows {
		number := func(column int) int {
			n, failure := strconv.Atoi(row[column])
			err = errors.Join(err, failure)
			return n
		}
		m := mutant{site{row[0], number(1)}, number(2), row[3], row[4], number(7), number(8), number(9)}
		function := site{m.file, m.first}
		if changes[function] == len(batches) {
			batches = append(batches, nil)
		}
		batches[changes[function]] = append(batches[changes[function]], m)
		changes[function]++
	}
	return batches, err
}

// apply writes the changed files into dir, and returns the arguments that analyse them.
func (b *bench) apply(batch []mutant, dir string) (args []string, err error) {
	texts, packages := map[string][]string{}, map[string]bool{}
	for _, m := range batch {
		if texts[m.file] == nil {
			text, err := os.ReadFile(filepath.Join(b.goroot, "src", m.file))
			if err != nil {
				return nil, err
			}
			texts[m.file], packages[path.Dir(m.file)] = strings.Split(string(text), "\n"), true
		}
		lines := texts[m.file]
		if m.line > len(lines) || m.col > len(lines[m.line-1]) || !strings.HasPrefix(lines[m.line-1][m.col-1:], m.old) {
			return nil, fmt.Errorf("%v does not match: the mutants are for Go 1.26.8", m.site)
		}
		lines[m.line-1] = lines[m.line-1][:m.col-1] + m.new + lines[m.line-1][m.col-1+len(m.old):]
	}
	replace := map[string]string{}
	for file, lines := range texts {
		changed := filepath.Join(dir, file)
		replace[filepath.Join(b.goroot, "src", file)] = changed
		err = errors.Join(err, os.MkdirAll(filepath.Dir(changed), 0o755), os.WriteFile(changed, []byte(strings.Join(lines, "\n")), 0o644))
	}
	overlay := filepath.Join(dir, "overlay.json")
	data, failure := json.Marshal(struct{ Replace map[string]string }{replace})
	return append([]string{"-overlay=" + overlay}, slices.Sorted(maps.Keys(packages))...), errors.Join(err, failure, os.WriteFile(overlay, data, 0o644))
}

// mutants counts the mutants whose function gets a new finding or, with -sound, those whose panicking line is called safe.
func mutants(b *bench, flags []string) error {
	batches, err := readMutants()
	if err != nil {
		return err
	}
	sound := slices.Contains(flags, "-sound")
	var before []finding
	total, wrong := 0, 0
	for i, batch := range batches {
		dir := filepath.Join(b.dir, strconv.Itoa(i))
		args, err := b.apply(batch, dir)
		// The first batch has a mutant in every package.
		if err == nil && i == 0 && !sound {
			before, err = b.find(dir, args[1:]...)
		}
		if err != nil {
			return err
		}
		shown := map[site]bool{}
		if sound {
			checks, err := b.checks(dir, args...)
			if err != nil {
				return err
			}
			for _, c := range checks {
				shown[site{c.File, c.Line}] = shown[site{c.File, c.Line}] || c.Verdict == "fails" || c.Verdict == "unknown"
			}
		} else {
			after, err := b.find(dir, args...)
			if err != nil {
				return err
			}
			for _, f := range after {
				shown[f.site] = !slices.ContainsFunc(before, func(old finding) bool { return old.site == f.site })
			}
		}
		for _, m := range batch {
			caught := shown[site{m.file, m.panicLine}]
			for line := m.first; line <= m.last && !sound; line++ {
				caught = line > m.first && caught || shown[site{m.file, line}]
			}
			if total++; !caught {
				wrong++
				fmt.Printf("%v: %q to %q panics at line %d\n", m.site, m.old, m.new, m.panicLine)
			}
		}
	}
	if sound {
		fmt.Printf("called safe %d/%d\n", wrong, total)
	} else {
		fmt.Printf("caught %d/%d (%s)\n", total-wrong, total, percent(total-wrong, total))
	}
	return nil
}
