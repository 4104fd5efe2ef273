package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// findings compares the default findings in the standard library with the labelled ones, and fails if they differ.
func findings(b *bench, _ []string) error {
	rows, err := readTable("testdata/std-findings.tsv", 5)
	if err != nil {
		return err
	}
	found, err := b.find(b.dir, "std")
	if err != nil {
		return err
	}
	labels, differences := map[string]int{}, 0
	for _, f := range found {
		i := slices.IndexFunc(rows, func(row []string) bool {
			return row[0] == f.file && row[1] == strconv.Itoa(f.line) && row[2] == f.analyzer
		})
		if i < 0 {
			differences++
			fmt.Printf("new   %v %s: %s\n", f.site, f.analyzer, f.message)
			continue
		}
		labels[rows[i][3]]++
		rows = slices.Delete(rows, i, i+1)
	}
	for _, row := range rows {
		differences++
		fmt.Printf("gone  %s:%s %s\n", row[0], row[1], row[2])
	}
	fmt.Printf("%d findings: %d real, %d false\n", len(found), labels["real"], labels["false"])
	if differences > 0 {
		return errors.New("the findings differ from testdata/std-findings.tsv")
	}
	return nil
}
