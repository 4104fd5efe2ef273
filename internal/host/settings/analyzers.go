package settings

import (
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/judge/level"
)

// A Selection records the -NAME flags of a command line.
type Selection struct {
	all    []*analysis.Analyzer
	choice map[*analysis.Analyzer]bool
}

// NewSelection returns a Selection of all the analyzers.
func NewSelection(analyzers []*analysis.Analyzer) *Selection {
	return &Selection{all: analyzers, choice: make(map[*analysis.Analyzer]bool)}
}

// Register defines -level, and -NAME and -NAME.FLAG for each analyzer.
func (s *Selection) Register(flags *flag.FlagSet) {
	flags.Func("level", "weakest findings to report: certain, likely or possible", func(level string) error {
		return SetLevel(s.all, level)
	})
	for _, a := range s.all {
		flags.BoolFunc(a.Name, "enable the "+a.Name+" analyzer", func(value string) error {
			on, err := strconv.ParseBool(value)
			if err != nil {
				return errors.New("want true or false")
			}
			s.choice[a] = on
			return nil
		})
		RegisterOwnFlags(flags, a)
	}
}

// RegisterOwnFlags defines -NAME.FLAG for each flag of a.
func RegisterOwnFlags(flags *flag.FlagSet, a *analysis.Analyzer) {
	a.Flags.VisitAll(func(f *flag.Flag) { flags.Var(f.Value, a.Name+"."+f.Name, f.Usage) })
}

// EnabledBut follows go vet: the analyzers switched on if there are any, and
// otherwise all but those switched off, here or by name in off.
func (s *Selection) EnabledBut(off map[string]bool) []*analysis.Analyzer {
	anyOn := slices.ContainsFunc(s.all, func(a *analysis.Analyzer) bool { return s.choice[a] })
	return slices.DeleteFunc(slices.Clone(s.all), func(a *analysis.Analyzer) bool {
		on, chosen := s.choice[a]
		return !on && (chosen || anyOn || off[a.Name])
	})
}

// SetLevel sets the level flag of each analyzer.
func SetLevel(analyzers []*analysis.Analyzer, level string) error {
	for _, a := range analyzers {
		if err := a.Flags.Set("level", level); err != nil {
			return err
		}
	}
	return nil
}

// AtLevel returns a copy of an analyzer with a level of its own, so that one process can serve several projects.
func AtLevel(a *analysis.Analyzer, name string) (*analysis.Analyzer, error) {
	own := *a
	own.Flags = flag.FlagSet{}
	own.Flags.Var(new(level.Likely), "level", "")
	return &own, own.Flags.Set("level", name)
}

// Lookup returns the analyzers with the given names, in the order of all.
func Lookup(all []*analysis.Analyzer, names []string) ([]*analysis.Analyzer, error) {
	known := Names(all)
	for _, name := range names {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("unknown analyzer %q: want one of %s", name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(a *analysis.Analyzer) bool {
		return !slices.Contains(names, a.Name)
	}), nil
}

// Names returns the names of analyzers.
func Names(analyzers []*analysis.Analyzer) []string {
	names := make([]string, len(analyzers))
	for i, a := range analyzers {
		names[i] = a.Name
	}
	return names
}

// InOrder returns copies of analyzers that run one after another. What only the
// first to run reports, such as a malformed directive, then always comes from
// the same one.
func InOrder(analyzers []*analysis.Analyzer) []*analysis.Analyzer {
	chain := make([]*analysis.Analyzer, len(analyzers))
	for i, a := range analyzers {
		link := *a
		if i > 0 {
			link.Requires = append(slices.Clip(a.Requires), chain[i-1])
		}
		chain[i] = &link
	}
	return chain
}
