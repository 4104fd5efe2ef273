package contract

// systemEntries covers reading, errors, and the calls that do not return.
// The counts of reads rely on the underlying io.Reader keeping its own contract.
func systemEntries() []entry {
	return []entry{
		{names: "io.ReadFull", signature: "r b -> n err", ensures: "n >= 0; n <= len(b); set(err) == 0 => n == len(b)", traits: writesAnything},
		{names: "io.ReadAtLeast", signature: "r b least -> n err", ensures: "n >= 0; n <= len(b); set(err) == 0 => n >= least", traits: writesAnything},
		{
			names: "bufio.Reader.Read bytes.Reader.Read bytes.Buffer.Read strings.Reader.Read os.File.Read", signature: "r b -> n err",
			ensures: "n >= 0; n <= len(b)", traits: writesAnything,
		},
		{
			names: "io.ReadAll", signature: "r -> b err", traits: writesAnything,
			outcomes: []outcome{{"len(b) == 0; set(err) == 0", "{r} has nothing to read", "no bytes", other}},
		},
		{
			names: "os.ReadFile", signature: "name -> b err", traits: writesAnything,
			outcomes: []outcome{{"len(b) == 0; set(err) == 0", "the file that {name} names is empty", "no bytes", other}},
		},
		{names: "bufio.Reader.Peek", signature: "r n -> b err", ensures: "n >= 0 => len(b) <= n; set(err) == 0 => len(b) == n", traits: writesAnything},
		{
			names: "bufio.Reader.ReadString bufio.Reader.ReadBytes bufio.Reader.ReadSlice bytes.Buffer.ReadString bytes.Buffer.ReadBytes", signature: "r delim -> s err",
			ensures: "set(err) == 0 => len(s) >= 1", traits: writesAnything,
			outcomes: []outcome{{"len(s) == 0; set(err) == 1", "the input has ended", "nothing", other}, {"len(s) == 1; set(err) == 0", "the line is blank", "only the delimiter", other}},
		},
		{names: "bufio.Scanner.Scan", traits: writesAnything},
		{names: "bufio.Scanner.Text bufio.Scanner.Bytes", signature: "sc -> s", outcomes: []outcome{{"len(s) == 0", "the line is blank", "an empty token", other}}},
		{names: "os.Getenv", signature: "key -> s", traits: writesAnything, outcomes: []outcome{{"len(s) == 0", "the environment has no {key}", `""`, other}}},

		{names: "errors.New", signature: "text -> err", ensures: "set(err) == 1"},
		{names: "fmt.Errorf", signature: "format args -> err", ensures: "set(err) == 1", traits: writesAnything},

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
