package generate

// callback indexes $v in a function that the standard library calls with indices of $over.
func (s *scene) callback() string {
	const sorter = "\n\ntype @sorter struct{ @keys, @values []int }\n" +
		"func (q *@sorter) Len() int { return $length }\n" +
		"func (q *@sorter) Less(i, j int) bool { return q.@keys[i] < q.@keys[j] }\n" +
		"func (q *@sorter) Swap(i, j int) { q.@keys[i], q.@keys[j] = q.@keys[j], q.@keys[i]; $swap }"
	const sorting = "q := &@sorter{x, y}; ‹sort.Sort(q)¦sort.Stable(q)¦sort.Sort(sort.Reverse(q))›"
	s.apply(
		at("over", "«$v¦y»", "«$v[:len($v)/2]¦append($v[:len($v):len($v)], 1)»"),
		at("inside", "$v = $v[«:¦:len($v)/2»]", "@cut(&«y¦$v»)\n\nfunc @cut(q *[]int) { *q = nil }", "i += «0¦1¦-2»"),
		at("site",
			"old := $v; $v = $v[«:¦:len($v)/2»]; f := $callback; $call",
			"old := $v; f := $callback; for range 2 { $call; $v = $v[«:¦:len($v)/2»] }",
		).with("over", "old"),
		at("site",
			"f := $callback; $call; if «len($v) > 3¦len($v) > 0» { f($three) }",
			"f := $callback; @kept = f; $call; if «len($v) > 3¦true» { @kept.(func$parameters)($three) }\n\nvar @kept any",
			"i := sort.Search(len($v), func(i int) bool { return $v[i] > n }); if i «<¦<=» len($v) { _ = $v[i] }",
			"sort.Search(len($v)«¦+1», func(i int) bool { return $v[i] > n })",
			"sort.Slice($v, func(i, j int) bool { _ = $v[«max(i, j)¦i+j¦j-i»]; return $v[i] < $v[j] })",
			"@re.ReplaceAllStringFunc(s, func(m string) string { return m[1:] })\n\nvar @re = regexp.MustCompile(`«a+¦a*¦a|\\b»`)",
			"@re.ReplaceAllStringFunc(s, func(m string) string { return @re.FindStringSubmatch(m)[1] })\n\nvar @re = regexp.MustCompile(`(a)«¦\\B»`)",
		),
		at("site", sorting+sorter).with("length", "len(q.@keys)«¦ + 1»"),
		at("swap", "«_ = q.@values¦q.@values[i] = 0»", "«_ = q.@keys¦q.@keys = q.@keys[:1]»").with("site", sorting+sorter),
		at("site", sorting+"; if «len(x) > 3¦len(x) > 0» { ‹q¦sort.Interface(q)›.Less(3, 0) }"+sorter),
	)
	s.fill("length", "len(q.@keys)")
	s.fill("swap", "")
	s.fill("v", "v", "v", "h.@items")
	s.fill("over", "$v")
	s.fill("inside", "")
	api := pick(s.generator, []struct{ call, parameters, body, three string }{
		{"sort.Slice($over, $f)", "(i, j int) bool", "return $v[i] < $v[j]", "3, 0"},
		{"sort.SliceStable($over, $f)", "(i, j int) bool", "return $v[i] > $v[j]", "0, 3"},
		{"sort.Search(len($over), $f)", "(i int) bool", "return $v[i] >= n", "3"},
		{"sort.Find(len($over), $f)", "(i int) int", "return cmp.Compare(n, $v[i])", "3"},
		{"rand.New(rand.NewSource(1)).Shuffle(len($over), $f)", "(i, j int)", "$v[i], $v[j] = $v[j], $v[i]", "3, 0"},
	}...)
	s.fill("call", api.call)
	s.fill("parameters", api.parameters)
	s.fill("three", api.three)
	s.fill("callback", "func$parameters { $inside; "+api.body+" }")
	if _, twisted := s.holes["site"]; twisted {
		s.fill("f", "f")
	}
	s.fill("f", "$callback")
	s.fill("site", "$call")
	return "v, h := x, &struct{ @items []int }{x}; _, _ = v, h\n$site"
}
