// Package golangci registers rangevet as a golangci-lint module plugin. Import
// it from .custom-gcl.yml, and configure it in .golangci.yml:
//
//	linters:
//	  enable: [rangevet]
//	  settings:
//	    custom:
//	      rangevet:
//	        type: module
//	        settings:
//	          level: likely       # or certain, or possible
//	          enable: [bounds]    # only these analyzers; all by default
//	          disable: [overflow] # not these
package golangci

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/host/settings"
)

func init() { register.Plugin("rangevet", newPlugin) }

type config struct {
	Level   string   `json:"level"`
	Enable  []string `json:"enable"`
	Disable []string `json:"disable"`
}

type plugin struct{ analyzers []*analysis.Analyzer }

func newPlugin(raw any) (register.LinterPlugin, error) {
	s, err := register.DecodeSettings[config](raw)
	if err != nil {
		return nil, err
	}
	all := analyzer.All()
	if err := settings.SetLevel(all, cmp.Or(s.Level, finding.Likely)); err != nil {
		return nil, fmt.Errorf("level %q: %w", s.Level, err)
	}
	enabled := slices.Clone(all)
	if len(s.Enable) > 0 {
		if enabled, err = settings.Lookup(all, s.Enable); err != nil {
			return nil, fmt.Errorf("enable: %w", err)
		}
	}
	disabled, err := settings.Lookup(all, s.Disable)
	if err != nil {
		return nil, fmt.Errorf("disable: %w", err)
	}
	enabled = slices.DeleteFunc(enabled, func(a *analysis.Analyzer) bool { return slices.Contains(disabled, a) })
	if len(enabled) == 0 {
		return nil, errors.New("every analyzer is disabled")
	}
	return plugin{enabled}, nil
}

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	analyzers := settings.InOrder(p.analyzers)
	for _, a := range analyzers {
		run := a.Run
		a.Run = func(pass *analysis.Pass) (any, error) {
			// golangci-lint would turn each related entry into an issue of its own,
			// out of reach of the finding's //nolint.
			plain := *pass
			plain.Report = func(d analysis.Diagnostic) {
				d.Related = nil
				pass.Report(d)
			}
			return run(&plain)
		}
	}
	return analyzers, nil
}
