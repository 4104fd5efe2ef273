package finding

import "slices"

// effects lists, for an analyzer that finds a wrong value, the analyzers that
// may find what that value goes on to break.
var effects = map[string][]string{
	"uninit":   {"overflow", "bounds", "divzero", "deadbranch"},
	"overflow": {"bounds", "divzero", "deadbranch"},
}

// Fold returns the findings in order, each fault once. When two analyzers
// report one fault, the cause stays, at the stronger of the two levels, and the
// effect becomes one of its notes. A suppressed cause takes its effects with it.
func Fold(findings []Finding, suppressed ...Finding) []Finding {
	findings = slices.Clone(findings)
	for _, f := range suppressed {
		f.suppressed = true
		findings = append(findings, f)
	}
	findings = Unique(findings)
	byFunc := make(map[[2]string][]int)
	for i, f := range findings {
		key := [2]string{f.Source.File, f.Func}
		byFunc[key] = append(byFunc[key], i)
	}
	causeOf := make(map[int]int)
	root := func(i int) int {
		for cause, ok := causeOf[i]; ok; cause, ok = causeOf[i] {
			i = cause
		}
		return i
	}
	for _, group := range byFunc {
		for _, effect := range group {
			at := slices.IndexFunc(group, func(cause int) bool {
				return explains(findings[cause], findings[effect]) && root(cause) != effect
			})
			if at >= 0 {
				causeOf[effect] = group[at]
			}
		}
	}
	for i, effect := range findings {
		if cause := root(i); cause != i && !effect.suppressed {
			findings[cause].absorb(effect)
		}
	}
	var folded []Finding
	for i, f := range findings {
		if _, isEffect := causeOf[i]; !isEffect && !f.suppressed {
			folded = append(folded, f)
		}
	}
	return folded
}

// explains reports whether cause is a wrong value in the expression that effect
// is about or gives as its reason, or a useless guard that effect blames.
func explains(cause, effect Finding) bool {
	blamed := slices.ContainsFunc(effect.Related, func(n Note) bool { return n.Message != DeadCode && overlap(cause.Source, n.Source) })
	if cause.Analyzer == "deadbranch" {
		return blamed && effect.Analyzer != cause.Analyzer
	}
	return slices.Contains(effects[cause.Analyzer], effect.Analyzer) && (blamed || overlap(cause.Source, effect.Source))
}

func overlap(a, b Range) bool {
	startsBeforeEnd := func(a, b Range) bool { return a.Line < b.EndLine || a.Line == b.EndLine && a.Col < b.EndCol }
	return compareStarts(a, b) == 0 || a.File == b.File && startsBeforeEnd(a, b) && startsBeforeEnd(b, a)
}

func (f *Finding) absorb(effect Finding) {
	f.Related = append(slices.Clip(f.Related), Note{effect.Place, effect.Message + " (" + effect.Analyzer + ")"})
	if !slices.Contains(f.Folded, effect.Analyzer) {
		f.Folded = append(f.Folded, effect.Analyzer)
	}
	if len(f.Fixes) == 0 {
		f.Fixes = effect.Fixes
	}
	if effect.Level == Certain || effect.Level == Likely && f.Level == Possible {
		f.Level = effect.Level
	}
}
