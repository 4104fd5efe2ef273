package contract

// reflectEntries covers reflect. The upper bound of an index is inside the Value, where no condition reaches.
func reflectEntries() []entry {
	return []entry{
		{names: "reflect.Value.Len reflect.Value.Cap reflect.Value.NumField reflect.Value.NumMethod", signature: "v -> n", ensures: "n >= 0"},
		{names: "reflect.Value.Index reflect.Value.Field reflect.Value.Method", signature: "v i -> r", requires: "i >= 0"},
		{names: "reflect.Value.Slice", signature: "v i j -> r", requires: "i >= 0; i <= j"},
		{names: "reflect.Value.Slice3", signature: "v i j k -> r", requires: "i >= 0; i <= j; j <= k"},
		{names: "reflect.Value.SetLen reflect.Value.SetCap", signature: "v n", requires: "n >= 0", traits: writesAnything},
		{names: "reflect.Value.Grow", signature: "v n", count: "n", requires: "n >= 0", traits: writesAnything},
		{names: "reflect.Copy", signature: "dst src -> n", ensures: "n >= 0", traits: writesAnything},
		{names: "reflect.MakeSlice", signature: "t n room -> v", count: "room", requires: "n >= 0; n <= room", traits: writesAnything},
		{names: "reflect.MakeChan", signature: "t n -> v", count: "n", requires: "n >= 0", traits: writesAnything},
		{names: "reflect.ArrayOf", signature: "n element -> t", count: "n", requires: "n >= 0", ensures: "set(t) == 1", traits: writesAnything},
		{
			names: "reflect.FuncOf", signature: "in out variadic -> t", requires: "len(in) >= variadic; len(in) + len(out) <= 128",
			ensures: "set(t) == 1", traits: writesAnything,
		},
		{names: "reflect.Select", signature: "cases -> i v ok", ensures: "i >= 0; i < len(cases)", traits: writesAnything},
	}
}
