package project

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var names = []string{"bounds", "overflow"}

func write(t *testing.T, text string) string {
	t.Helper()
	name := filepath.Join(t.TempDir(), FileName)
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return name
}

func TestErrorsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"# level\n\nlevle = 'likely'":                 ":3: unknown key levle",
		"\nLevel = 'likely'":                          ":2: unknown key Level",
		"\nlevel.x = 1":                               ":2: unknown key level.x",
		"\nother.x = 1":                               ":2: unknown key other.x",
		"\n[other]\nx = 1":                            ":2: unknown key other",
		"\n[[other]]\nx = 1":                          ":2: unknown key other",
		"[analyzers]\nbounds = true\nbound = true":    ":3: unknown key analyzers.bound",
		"[analyzers]\nlevel = 'likely'":               ":2: unknown key analyzers.level",
		"\nanalyzers = { nil = true }":                ":2: unknown key analyzers.nil",
		"\n[analyzers.bounds]\nlevel = 'likely'":      ":2: analyzers.bounds must be",
		"\nanalyzers = ['bounds']":                    ":2: analyzers must be a table",
		"analyzers.bounds = 'off'":                    ":1: analyzers.bounds must be",
		"\nlevel = 'high'":                            ":2: level must be",
		"tests = 'no'":                                ":1: tests must be true or false",
		"tags = 'a,b'":                                ":1: tags must be a list",
		"tags = ['a b']":                              ":1: tags must be a list",
		"baseline = 1":                                ":1: baseline must be",
		"exclude = ['a', 1]":                          ":1: exclude must be",
		"exclude = ['[']":                             ":1: exclude must be",
		"exclude = ['../a']":                          ":1: exclude must be",
		"exclude = ['/a']":                            ":1: exclude must be",
		"exclude = ['!a']":                            ":1: exclude must be",
		`exclude = ['legacy\old']`:                    ":1: exclude must be",
		"level = 'likely'\nlevel = 'likely'":          ":2: ",
		"tests = true\n<<<<<<< HEAD\ntests = false\n": ":2: ",
		"\xff\xfel\x00":                               ": not UTF-8",
	} {
		name := write(t, text)
		if _, err := readFile(name, names); err == nil || !strings.HasPrefix(err.Error(), name+want) {
			t.Errorf("%q: error %v, want %q", text, err, want)
		}
	}
}

func TestFileFromWindows(t *testing.T) {
	f, err := readFile(write(t, "\uFEFFlevel = \"certain\"\r\n[analyzers]\r\noverflow = false\r\nbounds = \"possible\""), names)
	if err != nil || f.level != "certain" || !f.off["overflow"] || f.levels["bounds"] != "possible" {
		t.Errorf("got %+v, %v", f, err)
	}
}

func TestExcludes(t *testing.T) {
	name := write(t, `exclude = ["legacy/**", "./old/", "api/...", "**/*.pb.go", "top_*.go"]`)
	p, err := RegisterBuild(flag.NewFlagSet("", flag.PanicOnError), nil).With(t.Context(), name)
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]bool{
		"legacy/a.go": true, "legacy/b/a.go": true, "old/b/a.go": true, "api/b/a.go": true, "a.pb.go": true, "b/a.pb.go": true, "top_a.go": true,
		"a.go": false, "legacy.go": false, "b/legacy/a.go": false, "older/a.go": false, "b/top_a.go": false, "../a.pb.go": false,
	} {
		if got := p.Excludes(filepath.Join(filepath.Dir(name), file)); got != want {
			t.Errorf("Excludes(%s) = %v", file, got)
		}
	}
}
