package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"runtime"
	"runtime/debug"

	"golang.org/x/mod/module"
)

func defineVersion(*flag.FlagSet) action {
	return func(_ context.Context, args []string) error {
		if len(args) > 0 {
			return errors.New("version takes no arguments")
		}
		return printVersion()
	}
}

func printVersion() error {
	_, err := fmt.Println("rangevet", version(), runtime.Version(), "commit", commitOf(buildInfo()))
	return err
}

func version() string { return cmp.Or(mainModule(buildInfo()).Version, "(devel)") }

func buildInfo() *debug.BuildInfo {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(info, new(debug.BuildInfo))
}

// mainModule follows the replace directive with which a project may have pinned its own copy.
func mainModule(info *debug.BuildInfo) *debug.Module { return cmp.Or(info.Main.Replace, &info.Main) }

// commitOf finds the commit in the stamp of a checkout, or in the version of a module. A tag has none.
func commitOf(info *debug.BuildInfo) string {
	stamp := make(map[string]string)
	for _, setting := range info.Settings {
		stamp[setting.Key] = setting.Value
	}
	commit, _ := module.PseudoVersionRev(mainModule(info).Version)
	commit = fmt.Sprintf("%.12s", cmp.Or(stamp["vcs.revision"], commit, "unknown"))
	if stamp["vcs.modified"] == "true" {
		commit += "+modified"
	}
	return commit
}
