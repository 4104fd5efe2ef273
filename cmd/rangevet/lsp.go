package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/rangevet/rangevet/analyzer"
	"github.com/rangevet/rangevet/internal/host/project"
	"github.com/rangevet/rangevet/internal/lsp"
)

func defineLSP(flags *flag.FlagSet) action {
	choices := project.RegisterAll(flags, analyzer.All())
	flags.Bool("stdio", true, "no effect; some editors pass it")
	return func(ctx context.Context, args []string) error {
		switch {
		case len(args) > 0:
			return errors.New("lsp takes no packages: the editor names the files")
		case choices.Given("overlay"):
			return errors.New("lsp takes no -overlay: the editor sends unsaved files")
		case choices.AllOff():
			return errors.New("every analyzer is switched off")
		}
		dir, err := os.Getwd()
		if err != nil {
			return err
		}
		config := lsp.Config{Flags: choices, Dir: dir, Version: version()}
		if err := lsp.Serve(ctx, os.Stdin, os.Stdout, config); err != nil {
			fmt.Fprintln(os.Stderr, "rangevet:", err)
			return exitStatus(1) // the protocol's status for this
		}
		return nil
	}
}
