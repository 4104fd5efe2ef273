package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/lsp"
)

func defineLSP(flags *flag.FlagSet) action {
	selection := settings.RegisterAnalyzers(flags, analyzer.All())
	build := settings.RegisterBuild(flags)
	flags.Bool("stdio", true, "no effect; some editors pass it")
	return func(ctx context.Context, args []string) error {
		config := lsp.Config{Analyzers: selection.Enabled(), Build: *build, Version: version()}
		switch {
		case len(args) > 0:
			return errors.New("lsp takes no packages: the editor names the files")
		case len(build.Overlay) > 0:
			return errors.New("lsp takes no -overlay: the editor sends unsaved files")
		case len(config.Analyzers) == 0:
			return errors.New("every analyzer is switched off")
		}
		if err := lsp.Serve(ctx, os.Stdin, os.Stdout, config); err != nil {
			fmt.Fprintln(os.Stderr, "rangevet:", err)
			return exitStatus(1) // the protocol's status for this
		}
		return nil
	}
}
