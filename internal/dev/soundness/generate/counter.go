package generate

// counters lets a second counter, or a length, follow the index of a loop over x.
func (s *scene) counters() string {
	s.apply(
		at("advance",
			"if x[i]&1 == 0 { «$step; ¦»continue }; $step",
			"$step; if x[i]&1 == 0 { «_ = i¦$step» }",
			"switch x[i] & 3 { case 0: $step; case 1: $step«¦; fallthrough»; default: $step }",
			"for range «1¦x[i] & 3» { $step }",
			"step := func() { $step }; step(); if c { «_ = step¦step()» }",
			"func() { defer func() { recover() }(); «$step; ¦»\n_ = 1 / (x[i] & 1) /* may fail */\n«¦$step» }()",
			"if i «< 0¦== 3» { continue }; $step",
		),
		at("advance", "$step; if x[i]&1 == 0 { i += «0¦1» }").with("loop", "for i := 0; i < len(x); i++"),
		at("advance", "if x[i]&1 == 1 { «$step; ¦»break }; $step").with("after", "if len(x) == 1 { i := 1; $exact }"),
		at("type", "«int¦uint8¦int8»", "«int64¦int16»").with("stride", "100"),
		at("start", "«0¦n & 1»"),
	)
	_, strided := s.holes["type"]
	if s.holes["type"] == "int16" {
		s.put("stride", "10000")
	}
	_, shifted := s.holes["start"]
	s.fill("type", "int")
	s.fill("start", "0")
	s.fill("stride", "1", "2", "2", "3", "4")
	followers := []struct{ declare, step, difference, use string }{
		{"out, j := make([]bool, $stride*len(x)), $type($start)", "j += $stride", "int(j) - $stride*i", "out[j] = true; _ = out[int(j)+$stride-1]"},
		{"j := len(x) - $start", "j--", "i + j - len(x)", "_ = x[j-1]"},
		{"out := make([]int, $start)", "out = append(out, i)", "len(out) - i", "_ = x[len(out)]; _ = out[i:]"},
		{"j, m := $start, 0", "j, m = j+3, m+2", "j - m - i", "_ = x[j-m]"},
		{`text := ""`, `text += "ab"`, "len(text) - 2*i", "_ = text[2*i:]"},
		{"rest := x", "rest = rest[1:]", "len(rest) + i - len(x)", "_ = rest[0]"},
	}
	switch {
	case strided:
		followers = followers[:1]
	case shifted:
		followers = followers[:4]
	}
	f := pick(s.generator, followers...)
	s.fill("step", f.step)
	s.fill("advance", "$step")
	s.fill("exact", "_ = [1]int{}["+f.difference+"]")
	s.fill("loop", "for i := 0; i < len(x); i++", "for i := range x", "for i := range len(x)")
	s.fill("after", "")
	return "x = x[:min(len(x), 20)]\n" + f.declare + "\n$loop {\n" + f.use + "\n$exact\n$advance\n}\n$after"
}
