package settings

import "flag"

// A Build holds the flags that every subcommand with packages accepts.
type Build struct {
	Dir     string // where to run the go command; "" is the current directory
	Tags    string
	Mod     string
	Overlay Overlay
	Tests   bool
}

// RegisterBuild defines -tags, -mod, -overlay and -tests.
func RegisterBuild(flags *flag.FlagSet) *Build {
	b := new(Build)
	flags.StringVar(&b.Tags, "tags", "", "comma-separated build tags")
	flags.StringVar(&b.Mod, "mod", "", "module download mode: readonly, vendor or mod")
	flags.BoolVar(&b.Tests, "tests", true, "analyse test files too")
	flags.Func("overlay", "JSON file that replaces source files, as for go build", func(name string) (err error) {
		b.Overlay, err = ReadOverlay(name)
		return err
	})
	return b
}

// Flags returns -tags and -mod for the go command. The overlay is left to the
// caller, who may have files to add to it.
func (b Build) Flags() []string {
	var flags []string
	if b.Tags != "" {
		flags = append(flags, "-tags="+b.Tags)
	}
	if b.Mod != "" {
		flags = append(flags, "-mod="+b.Mod)
	}
	return flags
}
