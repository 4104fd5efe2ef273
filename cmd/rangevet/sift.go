package main

import (
	"path/filepath"
	"slices"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/baseline"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

// sift returns the findings to show, each fault once, and the comments and baseline entries that hide nothing.
func (s *scope) sift(packages []vetdriver.Package, accepted *baseline.Baseline, lines *finding.Lines) (findings, unused []finding.Finding) {
	var all finding.Outcome
	for _, p := range packages {
		all.Add(p.Outcome)
	}
	ours := append(settings.Names(s.Analyzers), finding.Directive, finding.Incomplete)
	findings = slices.DeleteFunc(all.Findings, func(f finding.Finding) bool { return !slices.Contains(ours, f.Analyzer) })
	findings, leftovers := accepted.Filter(finding.Fold(findings, all.Suppressed...), lines)
	looked := s.lookedAt(packages)
	for _, entry := range leftovers {
		if slices.Contains(ours, entry.Of) && looked(entry) {
			all.Unused = append(all.Unused, entry.Finding)
		}
	}
	return findings, all.Unused
}

// lookedAt returns a test of whether the run would have met an entry's findings. It would
// not in other packages or builds. A file that is gone may be anywhere under ./... now.
func (s *scope) lookedAt(packages []vetdriver.Package) func(baseline.Leftover) bool {
	files, dirs := make(map[string]bool), make(map[string]bool)
	for _, p := range packages {
		for _, file := range p.Files {
			file = finding.RealPath(file)
			files[file], dirs[filepath.Dir(file)] = true, s.files == nil
		}
	}
	var tree string
	if inside, err := filepath.Abs("..."); err == nil && slices.Contains(s.patterns, "./...") {
		tree = filepath.Dir(finding.RealPath(inside))
	}
	return func(entry baseline.Leftover) bool {
		return files[entry.File] || entry.Gone && (dirs[filepath.Dir(entry.File)] || finding.IsBelow(tree, entry.File))
	}
}
