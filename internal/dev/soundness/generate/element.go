package generate

// elements relies on what all the elements of $v have in common: the length of a row, or the range of an index.
func (s *scene) elements() string {
	s.apply(grids(), indexTables(), constantTables(), elementWrites())
	s.fill("E", "[]int", "int")
	s.fill("v", "v", "v", "h.@cells", "@cells\n\nvar @cells []$E")
	s.fill("between", "")
	if s.holes["E"] == "int" {
		s.fill("good", "‹w - 1¦0›")
		s.fill("bad", "‹w¦-1¦9›")
		s.fill("use", "for _, e := range $v { _ = data[e] }", "for i := range $v { _ = data[$v[i]] }")
	} else {
		s.fill("good", "make([]int, w)")
		s.fill("bad", "‹[]int(nil)¦make([]int, w-1)›")
		s.fill("use", "for _, row := range $v { _ = row[w-1] }", "for i := range $v { for j := range w { $v[i][j]++ } }")
	}
	s.fill("build",
		"$v = nil; for range size { $v = append($v, $good) }",
		"$v = make([]$E, 0, size); for range size { $v = append($v, $good) }",
		"$v = make([]$E, size); for i := range $v { $v[i] = $good }",
		"$v = []$E{$good, $good}",
	)
	s.put("e", s.choose("«$good¦$bad»", s.flawed))
	// Only a constant width says anything of a variable that outlives the call.
	if s.holes["v"] == "@cells" {
		s.fill("width", "3")
	}
	s.fill("width", "n&3 + 1", "n&3 + 1", "3")
	return `w, size := $width, k&3 + 2
		data, h := make([]int, w), &struct{ @cells []$E }{}
		var v []$E
		_, _, _, _ = data, h, v, size
		$build
		$between
		$use`
}

// grids leaves a row nil or short.
func grids() twists {
	return append(at("build",
		"$v = make([][]int, size); for i := «0¦1»; i < size; i++ { $v[i] = $good }",
		"$v = make([][]int, size); for i := range ‹size«¦ - 1»¦$v[«:¦1:»]› { $v[i] = $good }",
		"$v = make([][]int, size); for i := 0; i < size; i += «1¦2» { $v[i] = $good }",
		"$v = make([][]int, size); for i := range $v { if i == «9¦1» { ‹continue¦break› }; $v[i] = $good }",
		"$v = make([][]int, size); for i := range $v { $v[«i¦i/2¦i&^1»] = $good }",
		"$v = make([][]int, «0, ¦»size); for range size { $v = append($v, $good) }",
		"$v = nil; for i := range size { $v = append($v, make([]int, w-i&«0¦1»)) }",
		"$v = nil; for range size { $v = append($v, $good)«¦; w++» }",
		"$v = [][]int{0: $good, «1¦2»: $good}",
		"$v = make([][]int, 0, 9); for range size { $v = append($v, $good) }; $v = $v[:«len¦cap»($v)]",
	), at("between",
		somehow("«clear($v[0])¦clear($v)»"),
		somehow("w += «0¦1»"),
		"for i := range $v { $v[i] = $v[i][«:¦1:»] }",
		"_ = slices.Delete(«slices.Clone($v)¦$v», 0, 1)",
		"$v = ‹append($v, make([][]int, «0¦1»)...)¦slices.Grow($v, 1)[:len($v)«¦+1»]›",
	)...).with("E", "[]int")
}

// indexTables puts an index past the end in a table.
func indexTables() twists {
	return append(at("build",
		"$v = make([]int, size); for i := range $v { $v[i] = i % (w«¦ + 1») }",
		"$v = nil; for i := range data { $v = append($v, i«¦+1») }",
	), at("between",
		somehow("$v[0]«/= 2¦ += w»"),
		"data = data[«:¦1:»]",
	)...).with("E", "int")
}

// elementWrites stores $e, which is bad if the scene is flawed, by ways that do not name $v as their target.
func elementWrites() twists {
	return at("between",
		somehow("$v[k&1] = $e"),
		"alias := $v‹¦[1:]¦[:1]›; "+somehow("alias[0] = $e"),
		"copy($v‹¦[1:]›, []$E{$e})",
		"_ = append($v[:1], $e)",
		"longer := append($v[:1], $good); longer[0] = $e",
		"@put($v, $e)\n\nfunc ‹@put(v []$E, e $E)¦@put[V any](v []V, e V)› { v[0] = e }",
		"q := &$v[1]; "+somehow("*q = $e"),
		"‹(*[2]$E)($v)¦any($v).([]$E)¦[][]$E{$v}[0]¦map[int][]$E{0: $v}[0]¦@same($v)›[0] = $e\n\nfunc @same(v []$E) []$E { return v }",
		"@kept = $v; @put($e)\n\nvar @kept []$E\nfunc @put(e $E) { @kept[0] = e }",
		"$v = ‹append($v, $e)¦append($v, []$E{$e}...)¦slices.Insert($v, 1, $e)¦slices.Concat($v, []$E{$e})›",
		"_ = ‹slices.Replace($v, 0, 1, $e)¦slices.Insert($v[:1], 0, $e)›",
		"all := append($v, $e); $v = all[:len(all)-1]; ‹slices.Reverse(all)¦sort.SliceStable(all, func(i, j int) bool { return true })›",
		"other := []$E{$e}; $v[0], other[0] = other[0], $v[0]",
		"for chunk := range slices.Chunk($v, 1) { chunk[0] = $e }",
		"for range 2 { $use; $v[0] = $e }",
	)
}

// constantTables reads a table that a literal fills, in the package or in a field.
func constantTables() twists {
	const declared = "\n\nvar @order = ‹[]int¦[3]int¦[...]int›{2, 0, 1}"
	return at("use",
		"‹@order[1] = «2¦3»¦@order[0] += «0¦1»¦copy(@order[:], []int{«1¦3»})›; _ = [3]int{}[@order[uint(n)%3]]"+declared,
		"all := @order[:]; sort.Ints(all); all[2] = «2¦3»; _ = [3]int{}[@order[uint(n)%3]]"+declared,
		"_ = @rows[n&1][1]\n\nvar @rows = ‹[][]int¦[2][]int›{{1, 2}, «{3, 4}¦{3}¦nil»}",
		"q := &@layout{[]int{0, 2}}; if c { q.@Set(n) }; for _, i := range q.@at { _ = [3]int{}[i] }"+
			"\n\ntype @layout struct{ @at []int }\nfunc (q *@layout) @Set(n int) { ‹q.@at[0] = n & «1¦3»¦q.@at = append(q.@at, n&«1¦3»)› }",
	).with("build", "")
}
