package contract

// bufferEntries covers the buffers and readers of bytes and strings.
// Their methods that append have no entries, since a summary says better what those write.
func bufferEntries() []entry {
	return []entry{
		{names: "bytes.Buffer.Grow strings.Builder.Grow", signature: "b n", count: "n", requires: "n >= 0", traits: writesAnything},
		{names: "bytes.Buffer.Truncate", signature: "b n", requires: "n >= 0", traits: writesAnything},
		{names: "bytes.Buffer.Next", signature: "b n -> r", requires: "n >= 0", ensures: "len(r) <= n", traits: writesAnything},
		{names: "bytes.Buffer.Peek", signature: "b n -> r err", requires: "n >= 0", ensures: "len(r) <= n; set(err) == 0 => len(r) == n; set(err) == 1 => len(r) < n"},
		{names: "text.Reader.ReadAt", signature: "r b offset -> n err", ensures: "n >= 0; n <= len(b); set(err) == 0 => n == len(b)", traits: writesElements},
	}
}
