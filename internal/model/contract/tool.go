package contract

// toolEntries covers the packages for processing and printing source code.
func toolEntries() []entry {
	const widths = "least >= 0; tab >= 0; padding >= 0"
	return []entry{
		{names: "go/token.File.LineStart go/token.File.MergeLine", signature: "f line", requires: "line >= 1", traits: writesAnything},
		{names: "go/token.FileSet.AddFile", signature: "files name base size -> f", requires: "size >= 0", ensures: "set(f) == 1", traits: writesAnything},
		{names: "go/constant.MakeFromLiteral", signature: "text kind zero -> v", requires: "zero <= 0", traits: writesAnything},
		{names: "go/types.NewUnion", signature: "terms -> u", requires: "len(terms) >= 1", ensures: "set(u) == 1"},
		{names: "go/types.NewStruct", signature: "fields tags -> s", requires: "len(tags) <= len(fields)", ensures: "set(s) == 1", traits: writesAnything},
		{names: "text/template/parse.ChainNode.Add", signature: "chain field", requires: "len(field) >= 2", traits: writesAnything},
		{names: "text/tabwriter.NewWriter", signature: "out least tab padding char flags -> r", requires: widths, ensures: "set(r) == 1", traits: writesAnything},
		{names: "text/tabwriter.Writer.Init", signature: "w out least tab padding char flags -> r", requires: widths, ensures: "set(r) == 1", traits: writesAnything},
	}
}
