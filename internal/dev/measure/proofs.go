package main

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// proofs prints the share of index and slice checks that are proved, beside the share that the compiler removes.
func proofs(b *bench, packages []string) error {
	checks, err := b.checks(b.dir, append([]string{"-tests=false"}, packages...)...)
	if err != nil {
		return err
	}
	compile := exec.Command("go", append([]string{"list", "-export", "-gcflags=-d=ssa/check_bce"}, packages...)...)
	compile.Dir = b.dir
	log, err := compile.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w\n%s", err, log)
	}
	kept := map[string]bool{}
	for _, match := range regexp.MustCompile(`(?m)^(.+): Found Is`).FindAllStringSubmatch(string(log), -1) {
		position := match[1]
		if !filepath.IsAbs(position) {
			position = filepath.Join(b.dir, position)
		}
		kept[b.relative(b.dir, position)] = true
	}
	var total, proved, removed, onlyCompiler int
	reasons := map[string]int{}
	for _, c := range checks {
		if c.Kind != "index" && c.Kind != "slice" {
			continue
		}
		total++
		safe := c.Verdict == "safe" || c.Verdict == "unreachable"
		if safe {
			proved++
		} else {
			reasons[strings.TrimSpace(c.Verdict+" "+c.Reason)]++
		}
		if !kept[fmt.Sprintf("%s:%d:%d", c.File, c.Line, c.Col)] {
			if removed++; !safe {
				onlyCompiler++
			}
		}
	}
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		fmt.Printf("%6d %s\n", reasons[reason], reason)
	}
	fmt.Printf("proved %d/%d (%s); compiler %s; only the compiler %d\n", proved, total, percent(proved, total), percent(removed, total), onlyCompiler)
	return nil
}
