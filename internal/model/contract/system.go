package contract

// systemEntries covers files, the environment, flags, the runtime, errors, and the calls that do not return.
func systemEntries() []entry {
	emptyFile := []outcome{{"len(b) == 0; set(err) == 0", "the file that {name} names is empty", "no bytes", other}}
	emptyDirectory := []outcome{{"len(r) == 0; set(err) == 0", "the directory that {name} names is empty", "no entries", other}}
	noFiles := []outcome{{"len(r) == 0; set(err) == 0", "no file matches {pattern}", "no names", other}}
	return []entry{
		{names: "os.ReadFile io/ioutil.ReadFile", signature: "name -> b err", traits: writesAnything, outcomes: emptyFile},
		{names: "io/fs.ReadFile", signature: "files name -> b err", traits: writesAnything, outcomes: emptyFile},
		{names: "os.ReadDir io/ioutil.ReadDir", signature: "name -> r err", traits: writesAnything, outcomes: emptyDirectory},
		{names: "io/fs.ReadDir", signature: "files name -> r err", traits: writesAnything, outcomes: emptyDirectory},
		{names: "path/filepath.Glob", signature: "pattern -> r err", traits: writesAnything, outcomes: noFiles},
		{names: "io/fs.Glob", signature: "files pattern -> r err", traits: writesAnything, outcomes: noFiles},

		{names: "os.Getenv", signature: "key -> s", traits: writesAnything, outcomes: []outcome{{"len(s) == 0", "the environment has no {key}", `""`, other}}},
		{
			names: "os.LookupEnv", signature: "key -> s ok", ensures: "ok == 0 => len(s) == 0", traits: writesAnything,
			outcomes: []outcome{{"len(s) == 0; ok == 0", "the environment has no {key}", `""`, other}},
		},

		// A FlagSet's Args and NArg have no entries, since their summaries tie one to the other.
		{names: "flag.NArg", signature: "-> n", ensures: "n >= 0; n == state(CommandLine)"},
		{
			names: "flag.Args", signature: "-> r", ensures: "len(r) == state(CommandLine)",
			outcomes: []outcome{{"len(r) == 0", "nothing follows the flags", "no arguments", other}},
		},
		{
			names: "flag.Arg", signature: "i -> s", ensures: "i < 0 => len(s) == 0; i >= state(CommandLine) => len(s) == 0",
			outcomes: []outcome{{"len(s) == 0; i >= state(CommandLine)", "too few arguments follow the flags", `""`, rare}},
		},
		{names: "flag.NFlag", signature: "-> n", ensures: "n >= 0"},

		{names: "runtime.NumCPU runtime.NumGoroutine os.Getpagesize", signature: "-> n", ensures: "n >= 1"},
		{names: "runtime.GOMAXPROCS", signature: "limit -> n", ensures: "n >= 1", traits: writesAnything},
		{names: "runtime.Stack", signature: "b all -> n", ensures: "n >= 0; n <= len(b)", traits: writesAnything},
		{names: "runtime.Callers", signature: "skip pcs -> n", ensures: "n >= 0; n <= len(pcs)", traits: writesElements},

		{names: "errors.New", signature: "text -> err", ensures: "set(err) == 1"},

		{
			names: "os.Exit syscall.Exit runtime.Goexit log.Fatal log.Fatalf log.Fatalln log.Logger.Fatal log.Logger.Fatalf log.Logger.Fatalln " +
				"testing.common.Fatal testing.common.Fatalf testing.common.FailNow testing.common.Skip testing.common.Skipf testing.common.SkipNow",
			traits: exits | writesAnything,
		},
		{
			names:  "runtime.throw runtime.fatal log.Panic log.Panicf log.Panicln log.Logger.Panic log.Logger.Panicf log.Logger.Panicln",
			traits: panics | writesAnything,
		},
		// The compiler replaces these, and their bodies only panic.
		{names: "crypto/internal/constanttime.boolToUint8 internal/abi.EscapeNonString hash/maphash.escapeForHash"},
	}
}
