package toolchain

import (
	"runtime"
	"strings"
	"testing"
)

func TestFlag(t *testing.T) {
	for flags, want := range map[string]string{
		"":                              "",
		"-cover -overlay=a.json":        "a.json",
		"--overlay=a -overlay=b":        "b",
		`-v "-overlay=my files/a.json"`: "my files/a.json",
		`'-ldflags=-X -overlay=a'`:      "",
	} {
		if got := (Go{Flags: flags}).Flag("overlay"); got != want {
			t.Errorf("GOFLAGS=%s: got %q, want %q", flags, got, want)
		}
	}
}

func TestCheckVet(t *testing.T) {
	for v, want := range map[Version]string{
		Version(runtime.Version()): "",
		"go1.26rc1":                "",
		"go1.26.0 X:nodwarf5":      "",
		"unknown":                  "",
		"go1.9":                    "too old",
		"go1.25.14":                "too old",
		"go1.100.0":                "rebuild",
		"devel go1.100-abcdef":     "rebuild",
	} {
		if err := v.CheckVet(); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error %v, want %q", v, err, want)
		}
	}
}
