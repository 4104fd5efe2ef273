package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/rangevet/rangevet/internal/dev/labels"
)

// cases scores rangevet on the labelled cases. The arguments are its flags.
func cases(b *bench, flags []string) error {
	dir, err := filepath.Abs("testdata/cases")
	if err != nil {
		return err
	}
	marks, err := labels.Read(os.DirFS(dir))
	if err != nil {
		return err
	}
	found, err := b.find(dir, append(flags, "./...")...)
	if err != nil {
		return err
	}
	var reported []labels.Mark
	for _, f := range found {
		reported = append(reported, labels.Mark{File: f.file, Line: f.line, Analyzer: f.analyzer})
	}
	missed, falseAlarms := marks.Compare(reported)
	total := map[string]int{}
	for _, m := range marks.Wanted {
		total[m.Analyzer]++
	}
	hits := maps.Clone(total)
	for _, m := range missed {
		hits[m.Analyzer]--
		fmt.Println("missed", m)
	}
	for _, m := range falseAlarms {
		fmt.Println("false alarm", m)
	}
	for _, analyzer := range slices.Sorted(maps.Keys(total)) {
		fmt.Printf("%s %d/%d\n", analyzer, hits[analyzer], total[analyzer])
	}
	fmt.Printf("found %d/%d, false alarms %d\n", len(marks.Wanted)-len(missed), len(marks.Wanted), len(falseAlarms))
	return nil
}
