package golangci

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/rangevet/rangevet/internal/dev/testenv"
	"github.com/rangevet/rangevet/internal/host/settings"
)

func TestGolangciLint(t *testing.T) {
	binary := testenv.Program(t, "./testdata/golangci-lint/golangci-lint",
		"build it with: go build -C analyzer/golangci/testdata/golangci-lint")
	documented := testenv.CodeBlock(t, "../../docs/golangci-lint.md", "# .golangci.yml")
	setupGo := testenv.GoSetup(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			setupGo(env)
			env.Setenv("PATH", filepath.Dir(binary)+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("GOLANGCI_LINT_CACHE", filepath.Join(env.WorkDir, ".cache"))
			return os.WriteFile(filepath.Join(env.WorkDir, "documented.yml"), documented, 0o666)
		},
	})
}

func TestSettingsChooseAnalyzers(t *testing.T) {
	p, err := newPlugin(config{Enable: []string{"divzero", "bounds"}, Disable: []string{"divzero"}})
	if err != nil {
		t.Fatal(err)
	}
	analyzers, err := p.BuildAnalyzers()
	if names := settings.Names(analyzers); err != nil || !slices.Equal(names, []string{"bounds"}) {
		t.Errorf("BuildAnalyzers() = %v, %v, want bounds alone", names, err)
	}
}

func TestBadSettings(t *testing.T) {
	for want, raw := range map[string]map[string]any{
		`unknown field "levels"`:      {"levels": "likely"},
		`level "high"`:                {"level": "high"},
		`disable: unknown analyzer "`: {"disable": []string{"bound"}},
		"every analyzer is disabled":  {"enable": []string{"bounds"}, "disable": []string{"bounds"}},
	} {
		if _, err := newPlugin(raw); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("settings %v: error %v, want %q", raw, err, want)
		}
	}
}
