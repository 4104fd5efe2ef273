package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/atomicfile"
	"github.com/rangevet/rangevet/internal/finding/fix"
	"github.com/rangevet/rangevet/internal/finding/render"
)

// planFixes leaves the standard library, the module cache, vendored code and overlaid files alone.
func (c *check) planFixes(v verdict) ([]fix.Change, []finding.Finding, error) {
	findings := slices.Clone(v.Findings)
	for i, f := range findings {
		if v.readOnly[f.Source.File] {
			findings[i].Fixes = nil
		}
	}
	return fix.Plan(findings, c.Build.Overlay.ReadFile)
}

func (c *check) applyFixes(v verdict) (changed bool, err error) {
	changes, unfixed, err := c.planFixes(v)
	if err != nil || len(changes) == 0 {
		return false, err
	}
	for _, change := range changes {
		if err := atomicfile.Write(change.File, change.New); err != nil {
			return false, err
		}
	}
	fmt.Fprintf(os.Stderr, "rangevet: fixed %s in %s\n", render.Count(len(v.Findings)-len(unfixed), "finding"), render.Count(len(changes), "file"))
	return true, nil
}

// printDiff keeps standard output for the patch. Findings with no fix go to
// standard error.
func (c *check) printDiff(v verdict) error {
	changes, unfixed, err := c.planFixes(v)
	if err != nil {
		return err
	}
	for _, change := range changes {
		name := filepath.ToSlash(render.ShortPath(v.Dir, change.File))
		patch := diff.Diff("a/"+name, change.Old, "b/"+name, change.New)
		if _, err := os.Stdout.Write(patch); err != nil {
			return err
		}
	}
	rest := v.Run
	rest.Findings, rest.Fixable = unfixed, 0
	return cmp.Or(render.Text(os.Stderr, rest), v.status())
}
