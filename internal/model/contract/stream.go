package contract

// streamEntries covers io, bufio, and the reads and writes of files and connections.
// The counts rely on any underlying reader keeping its own contract.
func streamEntries() []entry {
	const (
		partial = "n >= 0; n <= len(b)"
		whole   = partial + "; set(err) == 0 => n == len(b)"
		scanned = partial + "; len(token) <= n; set(err) == 0"
	)
	return []entry{
		{
			names: "io.Reader.Read", signature: "r b -> n err", ensures: partial, traits: dispatches,
			outcomes: []outcome{{"n == 0", "there is nothing to read", "0", other}},
		},
		{names: "io.ReaderAt.ReadAt", signature: "r b offset -> n err", ensures: partial, traits: dispatches},
		{names: "io.SectionReader.ReadAt", signature: "r b offset -> n err", ensures: partial, traits: writesAnything},

		{names: "io.ReadFull", signature: "r b -> n err", ensures: whole, traits: writesAnything},
		{names: "io.ReadAtLeast", signature: "r b least -> n err", ensures: partial + "; set(err) == 0 => n >= least", traits: writesAnything},
		// The buffer may be nil, but not otherwise empty.
		{names: "io.CopyBuffer", signature: "w r b -> n err", requires: "len(b) >= set(b)", traits: writesAnything},
		{
			names: "io.ReadAll io/ioutil.ReadAll", signature: "r -> b err", traits: writesAnything,
			outcomes: []outcome{{"len(b) == 0; set(err) == 0", "{r} has nothing to read", "no bytes", other}},
		},
		{
			names: "bufio.Reader.Read bytes.Reader.Read bytes.Buffer.Read strings.Reader.Read os.File.Read " +
				"io.LimitedReader.Read io.SectionReader.Read io.PipeReader.Read net.conn.Read",
			signature: "r b -> n err", ensures: partial, traits: writesAnything,
		},
		{names: "net.conn.Write", signature: "c b -> n err", ensures: partial, traits: writesAnything},
		{
			names:     "os.File.Write os.File.WriteString bufio.Writer.Write bufio.Writer.WriteString io.PipeWriter.Write",
			signature: "w b -> n err", ensures: whole, traits: writesAnything,
		},
		{names: "os.File.ReadAt os.File.WriteAt", signature: "f b offset -> n err", ensures: whole, traits: writesAnything},

		{names: "bufio.Reader.Buffered", signature: "b -> n", ensures: "n >= 0"},
		{names: "bufio.Reader.Peek", signature: "r n -> b err", ensures: "n >= 0 => len(b) <= n; set(err) == 0 => len(b) == n", traits: writesAnything},
		{names: "bufio.Reader.Discard", signature: "r count -> n err", ensures: "n >= 0; count >= 0 => n <= count; set(err) == 0 => n == count", traits: writesAnything},
		// A zero Reader returns a size of 0 and no error.
		{names: "bufio.Reader.ReadRune", signature: "r -> c size err", ensures: "c >= 0; c <= 0x10FFFF; size >= 0; size <= 4", traits: writesAnything},
		{
			names: "bufio.Reader.ReadString bufio.Reader.ReadBytes bufio.Reader.ReadSlice bytes.Buffer.ReadString bytes.Buffer.ReadBytes", signature: "r delim -> s err",
			ensures: "set(err) == 0 => len(s) >= 1", traits: writesAnything,
			outcomes: []outcome{{"len(s) == 0; set(err) == 1", "the input has ended", "nothing", other}, {"len(s) == 1; set(err) == 0", "the line is blank", "only the delimiter", other}},
		},
		{
			names: "bufio.Reader.ReadLine", signature: "r -> s more err", ensures: "set(err) == 1 => len(s) == 0", traits: writesAnything,
			outcomes: []outcome{{"len(s) == 0; more == 0; set(err) == 0", "the line is blank", "an empty line", other}},
		},
		{
			names:     "net/textproto.Reader.ReadLine net/textproto.Reader.ReadLineBytes net/textproto.Reader.ReadContinuedLine net/textproto.Reader.ReadContinuedLineBytes",
			signature: "r -> s err", traits: writesAnything,
			outcomes: []outcome{{"len(s) == 0; set(err) == 0", "the line is blank", "an empty line", other}},
		},
		{names: "bufio.Scanner.Scan", traits: writesAnything},
		// The outcome is that of ScanLines. It does not apply to a Scanner that is given another way to split.
		{names: "bufio.Scanner.Text bufio.Scanner.Bytes", signature: "sc -> s", outcomes: []outcome{{"len(s) == 0", "the line is blank", "an empty token", other}}},
		{names: "bufio.ScanLines", signature: "b atEOF -> n token err", ensures: scanned + "; set(token) == 1 => n >= 1"},
		{names: "bufio.ScanWords", signature: "b atEOF -> n token err", ensures: scanned + "; len(token) >= set(token)"},
	}
}
