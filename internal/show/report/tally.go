package report

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/vetdriver"
)

// A Package holds the run-time checks of a package, in source order.
type Package struct {
	ImportPath string
	Checks     []Check
}

// Decode reads the checks out of a run of [Analyzer].
func Decode(analysed []vetdriver.Package) ([]Package, error) {
	packages := make([]Package, len(analysed))
	for i, p := range analysed {
		findings := Findings(p)
		checks := make([]Check, len(findings))
		for j, f := range findings {
			if err := json.Unmarshal([]byte(f.Message), &checks[j]); err != nil {
				return nil, fmt.Errorf("%s: unreadable check: %w", p.ImportPath, err)
			}
			// The message may come from the cache, and name another overlay or checkout.
			checks[j].File = f.Shown().File
		}
		packages[i] = Package{p.ImportPath, checks}
	}
	return packages, nil
}

// Findings returns the findings of p that stand for checks, in the order of [Decode].
func Findings(p vetdriver.Package) []finding.Finding {
	return slices.DeleteFunc(slices.Clone(p.Findings), func(f finding.Finding) bool { return f.Analyzer != Analyzer.Name })
}

// Counts sums up verdicts.
type Counts struct {
	Safe, Failing, Unknown int // checks; an unreachable one is safe
	PastBudget, Crashed    int // functions
}

// Count sums up the checks of packages.
func Count(packages ...Package) Counts {
	var c Counts
	for _, p := range packages {
		givenUp := map[string]map[[2]string]bool{"budget": {}, "internal error": {}}
		for _, check := range p.Checks {
			switch check.Verdict {
			case "safe", "unreachable":
				c.Safe++
			case "fails":
				c.Failing++
			default:
				c.Unknown++
			}
			if funcs := givenUp[check.Reason]; funcs != nil {
				funcs[[2]string{check.File, check.Func}] = true
			}
		}
		c.PastBudget += len(givenUp["budget"])
		c.Crashed += len(givenUp["internal error"])
	}
	return c
}

// Total returns the number of checks.
func (c Counts) Total() int { return c.Safe + c.Failing + c.Unknown }
