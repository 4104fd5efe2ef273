package main

import (
	"runtime/debug"
	"testing"
)

func TestCommitOf(t *testing.T) {
	const pinned = "v0.0.0-20260102030405-0123456789ab"
	checkout := []debug.BuildSetting{{Key: "vcs.revision", Value: "fedcba9876543210"}, {Key: "vcs.modified", Value: "true"}}
	for _, test := range []struct {
		info debug.BuildInfo
		want string
	}{
		{debug.BuildInfo{Settings: checkout}, "fedcba987654+modified"},
		{debug.BuildInfo{Main: debug.Module{Version: pinned}}, "0123456789ab"},
		{debug.BuildInfo{Main: debug.Module{Version: "v0.0.0", Replace: &debug.Module{Version: pinned}}}, "0123456789ab"},
		{debug.BuildInfo{Main: debug.Module{Version: pinned, Replace: &debug.Module{Version: "(devel)"}}}, "unknown"},
		{debug.BuildInfo{Main: debug.Module{Version: "v1.2.3"}}, "unknown"},
	} {
		if got := commitOf(&test.info); got != test.want {
			t.Errorf("%+v: got %s, want %s", test.info, got, test.want)
		}
	}
}
