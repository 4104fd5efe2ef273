// Package gobuild holds the options that decide which files make up a package.
package gobuild

import "flag"

// Options are the build flags that every subcommand with packages accepts.
type Options struct {
	Dir     string // where to run the go command; "" is the current directory
	Tags    string
	Mod     string
	Overlay Overlay
	Tests   bool
}

// Register defines -tags, -mod, -overlay and -tests.
func Register(flags *flag.FlagSet) *Options {
	o := new(Options)
	flags.StringVar(&o.Tags, "tags", "", "comma-separated build tags")
	flags.StringVar(&o.Mod, "mod", "", "module download mode: readonly, vendor or mod")
	flags.BoolVar(&o.Tests, "tests", true, "analyse test files too")
	flags.Func("overlay", "JSON file that replaces source files, as for go build", func(name string) (err error) {
		o.Overlay, err = ReadOverlay(name)
		return err
	})
	return o
}

// Flags returns -tags and -mod for the go command. The overlay is left to the
// caller, who may have files to add to it.
func (o Options) Flags() []string {
	var flags []string
	if o.Tags != "" {
		flags = append(flags, "-tags="+o.Tags)
	}
	if o.Mod != "" {
		flags = append(flags, "-mod="+o.Mod)
	}
	return flags
}
