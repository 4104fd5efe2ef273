package generate

// mapping relies on the size of the map $m, or on two lookups that agree.
// Runs differ with the order of a map, but a sound claim holds for every order.
func (s *scene) mapping() string {
	const (
		fill   = "keys, i := make([]int, len($m)), 0\n$before\nfor key := range $m { _ = key; keys[i] = 1; i++; $inside }"
		gather = "var keys []int; size := len($m)\n$before\nfor key := range $m { _ = key; keys = append(keys, 1); $inside }\nif size > 0 { _ = keys[size-1] }"
		lookup = "if len($m[key]) > 0 { $between; _ = $m[key][0] }"
		stored = "$m[key] = ‹[]int{1}¦append($m[key], 1)¦make([]int, 2)›; $between; _ = $m[key][0]"
		either = "‹" + lookup + "¦" + stored + "›"
		// Go may skip an entry that is added during a range, but hardly all of these.
		grow = "if i == 1 { for j := range 24 { $target[$K(100+j)] = nil } }"
	)
	s.apply(
		at("before", somehow("$target[99] = nil"), "maps.Copy($target, $M{98: nil, 99: nil})", "$m = «$m¦other»").with("site", fill),
		at("inside", grow, "if i == 1 { @grow($target) }\n\nfunc @grow(m $M) { for j := range 24 { m[$K(100+j)] = nil } }").with("site", fill),
		at("before", somehow("‹delete($target, key)¦clear($target)›")).with("site", gather),
		at("inside", "‹clear($target)¦delete($target, 1); delete($target, 2)›", "if len(keys) == «99¦1» { break }").with("site", gather),
		at("between",
			somehow("delete($target, key)"),
			somehow("clear($target)"),
			"$target[‹key¦$K(k & 3)›] = nil",
			"@drop($target, key)\n\nfunc ‹@drop(m $M, key $K)¦@drop[M ~map[K]V, K comparable, V any](m M, key K)› { delete(m, key) }",
			"‹maps.Copy($target, $M{key: nil})¦maps.Insert($target, maps.All($M{key: nil}))¦maps.DeleteFunc($target, func($K, []int) bool { return true })›",
			"@named($target).@drop()\n\ntype @named $M\nfunc (m @named) @drop() { clear(m) }",
			somehow("key += «0¦1»"),
			somehow("$m = «$m¦other»"),
			"$m[key] = $m[key][«:¦:0»]",
		).with("site", either),
		at("site",
			"if len($m[key]) > 0 { _ = «$m[key]¦$m[key+1]¦other[key]»[0] }",
			"if _, ok := $m[key]; ok« && len($m[key]) > 0¦» { _ = $m[key][0] }",
			"size := len($m); $m[key] = nil; _ = make([]int, len($m))[size«:¦»]",
			"size := len($m); delete($m, key); _ = make([]int, size)[len($m)«:¦»]",
		),
		// NaN is not equal to itself, so it is never found, and never deleted.
		at("site",
			"$nan; $m[key] = []int{1}; _ = $m[key][0]",
			"$nan; $m[key] = nil; size := len($m); $m[key] = nil; _ = [1]int{}[len($m)-size]",
			"$nan; $m[key] = nil; for key := range $m { delete($m, key) }; _ = [1]int{}[len($m)]",
		).with("K", "float64").with("nan", "if c { key = «1.5¦math.NaN()» }"),
		at("site", "m := map[‹any¦[1]float64¦struct{ f float64 }›][]int{}; _ = m; boxed := @boxed(m, «1.5¦math.NaN()»); m[boxed] = []int{1}; _ = m[boxed][0]"+
			"\n\nfunc @boxed[K comparable](_ map[K][]int, f float64) K { for _, v := range []any{[1]float64{f}, struct{ f float64 }{f}} { if key, ok := v.(K); ok { return key } }; panic(\"stop\") }"),
	)
	s.fill("K", "int", "int", "uint8", "int64")
	s.fill("M", "map[$K][]int")
	s.fill("m", "m", "m", "h.@entries", "@entries\n\nvar @entries $M")
	s.put("target", s.choose("«other¦$m¦alias»", s.flawed))
	s.fill("before", "")
	s.fill("inside", "")
	return `m, other, key := $M{0: {1}, 1: x, 2: y}, $M{1: nil, 5: nil, 6: nil, 7: nil, 8: nil}, $K(n & 3)
		h := &struct{ @entries $M }{}
		$m = m
		alias := ‹m¦$m¦[]$M{other, m}[1]¦any(m).($M)›
		_, _, _, _ = h, other, key, alias
		{ $site }`
}
