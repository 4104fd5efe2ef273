package generate

// texts makes the texts $v and w, as strings or as byte slices, and returns code that relies in $use on what $guard found.
func (s *scene) texts() string {
	s.fill("text", "string", "string", "[]byte")
	if s.holes["text"] == "string" {
		s.fill("pkg", "strings")
		s.fill("String", "String")
	} else {
		s.fill("pkg", "bytes")
		s.fill("String", "")
	}
	s.fill("source", "s")
	s.fill("between", "", "", "_ = len($v)")
	s.fill("v", "v", "v", "h.@text")
	start := "v, w := $text($source), $text(t); _ = w\n"
	if s.holes["v"] != "v" {
		s.require("type @holder struct{ @text $text }")
		start += "h := &@holder{v}\n"
	}
	s.offer("test", "func @test(v, w $text) bool { $hold; return $guard }")
	s.offer("take", "func @take(v, w $text, n int) { $hold; $use }")
	if s.holes["v"] == "v" {
		s.fill("hold", "")
	} else {
		s.fill("hold", "h := @holder{v}; _ = h")
	}
	s.fill("check", "$guard", "$guard", "@test($v, w)")
	s.fill("rely", "$use", "$use", "@take($v, w, n)")
	return start + "‹if $check {\n$between\n$rely\n}¦if !($check) { return }\n$between\n$rely›"
}

// overwrites changes the bytes of $v to $filler, or those of another text, without assigning to it.
func overwrites() twists {
	return at("between",
		"for i := range «w¦$v» { «w¦$v»[i] = $filler }",
		"alias := «bytes.Clone($v)¦$v[:]»; "+somehow("copy(alias, bytes.Repeat([]byte{$filler}, len(alias)))"),
		"@wipe(«w¦$v»)\n\nfunc @wipe(b []byte) { for i := range b { b[i] = $filler } }",
		"_ = append($v[:0«:0¦»], bytes.Repeat([]byte{$filler}, len($v))...)",
	).with("text", "[]byte")
}

// separator splits a text in which a constant separator was found or put.
func (s *scene) separator() string {
	const made = "true"
	s.apply(
		at("guard",
			`$pkg.Contains($v, $text(«"$sep"¦"1"¦""»))`,
			`$pkg.Contains(«$v¦w», $S)`,
			`$pkg.Count($v, $S) «>¦>=» 0‹¦ && len($v) > 0›`,
			`$pkg.Contains($v, $S) «&&¦||» len($v) > 2`,
		),
		at("guard",
			`$pkg.«Contains($v, $S)¦ContainsAny($v, "$sep")»`,
			`$pkg.Contains($v, $text("$sep"«¦[:1]»))`,
			`$pkg.Contains($text(string($v)+«""¦"$sep"[1:]»), $S)`,
		).with("sep", "‹::¦ab›"),
		at("guard", `$pkg.Contains(«$v¦$pkg.ToLower($v)», $S)`).with("sep", "ab").with("source", `strings.ReplaceAll(s, "b", "AB")`),
		at("use",
			`_ = $pkg.Split($v, $S)[«1¦2»]`,
			`_ = $pkg.SplitN($v, $S, «2¦1¦0¦n&3»)[1]`,
			`_ = $v[$pkg.Index($v, $S)+len("$sep")«:¦»]`,
		),
		at("use", `if $pkg.HasPrefix($v, $S) && $pkg.HasSuffix($v, $S) { _ = $pkg.Split($v, $S)[«1¦2»] }`),
		at("use", `if $pkg.Count($v, $text(":")) >= 2 { _ = $pkg.Split($v, $text(«":"¦"::"»))[1] }`).
			with("guard", made).with("source", `[]string{s, s + ":1:"}[k&1]`),
		at("between",
			`$v = $pkg.‹Trim¦TrimLeft¦TrimRight›($v, «"z"¦"$sep"»)`,
			`$v = $pkg.‹TrimPrefix¦TrimSuffix›($v, $text(«"z"¦"$sep"»))`,
			`if len($v) > 0 { $v = $v[«:¦1:¦:len($v)-1»] }`,
			`$v = $pkg.ReplaceAll($v, $text(«"z"¦"$sep"»), $text(""))`,
			`if _, rest, _ := $pkg.Cut($v, $S); «$pkg.Contains(rest, $S)¦len(rest) > 0» { $v = rest }`,
			somehow(`$v = $text(«string(w) + string($v)¦w»)`),
		),
		at("between", `$v = $pkg.TrimSpace($v)`).with("sep", "«,¦ »"),
		at("between", `$v = $pkg.ToUpper($v)`).with("sep", "«=¦ab¦é»"),
		overwrites(),
		at("source",
			`s + «"$sep"¦"1"» + t`,
			`fmt.Sprintf("%s«$sep¦»%‹s¦v¦q›", s, t)`,
			`fmt.Sprintf("%«¦.0»s", s+"$sep")`,
			`strings.Join([]string{s, t}[:«2¦1+n&1»], "$sep")`,
			`strings.Repeat("$sep", n&1« + 1¦»)`,
		).with("guard", made),
		// A separator of two bytes counts once where two of them overlap.
		at("source", `"::" + «"::"¦":"»`).with("guard", made).with("sep", "::").with("use", "_ = $pkg.Split($v, $S)[2]"),
		at("source", `"a:" + s + ":" + t`).with("guard", made).with("sep", ":").with("use", "_ = [1]int{}[len($pkg.«SplitN($v, $S, 3)¦Split($v, $S)»)-3]"),
	)
	s.fill("sep", ",", ",", "=", ":", "::", "ab", "é")
	// The driver cannot know the separator, and would seldom put it alone or at an end.
	s.fill("source", `[]string{s, s, s, "$sep", "$sep" + s, s + "$sep", s + "$sep"[:1], s + "$sep" + t}[k&7]`)
	s.fill("S", `$text("$sep")`)
	s.fill("filler", "'z'")
	s.fill("guard",
		"$pkg.Contains($v, $S)", "$pkg.Contains($v, $S)", "$pkg.Count($v, $S) ‹> 0¦== 1¦>= 1›", "$pkg.‹Index¦LastIndex›($v, $S) ‹>= 0¦!= -1›",
		"$pkg.‹HasPrefix¦HasSuffix›($v, $S)", "func() bool { _, _, ok := $pkg.Cut($v, $S); return ok }()",
	)
	s.fill("use", "_ = $pkg.‹Split¦SplitAfter›($v, $S)[1]", "_ = $pkg.SplitN($v, $S, ‹2¦3¦-1›)[1]", "_ = $v[:$pkg.‹Index¦LastIndex›($v, $S)]")
	return s.texts()
}

// blank takes the first field of a text that was found not to be blank.
func (s *scene) blank() string {
	s.apply(
		at("guard",
			`len($pkg.«TrimSpace($v)¦Trim($v, " ")¦TrimSuffix($v, $text(" "))») > 0`,
			`len($pkg.«TrimSpace($v)¦Trim($v, " \t\n\v\f\r")») > 0`,
			`len(«$pkg.TrimSpace($v)¦$pkg.TrimSpace(w)¦$v») > 0`,
		),
		at("between", `$v = «$pkg.TrimSpace($v)¦$v[1:]¦$pkg.Trim($v, "ab,:=")»`),
		at("source", `‹s + «"a"¦"\u00a0"»¦fmt.Sprintf("«%d¦%.0d» %s", n&1, s)›`).with("guard", "true"),
		twists{pick(s.generator, overwrites()...)},
	)
	s.fill("filler", "' '")
	s.fill("guard", `string($pkg.TrimSpace($v)) != ""`, `len($pkg.TrimSpace($v)) ‹> 0¦!= 0›`)
	s.fill("use", "_ = $pkg.Fields($v)[0]", "_ = $pkg.Fields($v)[0]", "f := $pkg.Fields($v); _ = f[len(f)-1]")
	return s.texts()
}

// matching relies on the matches of a constant pattern with two groups.
func (s *scene) matching() string {
	s.apply(
		at("guard", "@re.Match$String(«$v¦w»)", "«@re¦@loose».Match$String($v)\n\nvar @loose = regexp.MustCompile(`(.?)(.?)`)"),
		at("between", "$v = «$v[:]¦$v[len($v)/2:]¦w»"),
		twists{pick(s.generator, overwrites()...)},
		// A match in a part of a text is not one in the whole, if the pattern has an anchor.
		at("between", `$v = $text(«""¦"z"» + string($v))`).with("pattern", "^(a)(b?)"),
		at("pattern",
			"(a«*¦+»)(b*)", "^(a*)(b*)«¦$»", "«(?s)¦»^(.*)(.*)$", `«¦\b»(a*)(b*)`, "(^«|¦»a)(b?)", `^([^,]*)(,?)«¦\z»`,
		).with("guard", "true"),
		at("use",
			"for _, m := range @re.FindAll${String}Submatch($v, -1) { _ = m[«2¦3»] }",
			"for _, m := range @re.FindAll${String}SubmatchIndex($v, -1) { _ = $v[m[«0¦4»]:m[«1¦5»]] }",
			"for _, m := range @re.FindAll${String}Index(«$v¦w», -1) { _ = $v[m[1]:] }",
			"all := @re.FindAll${String}Submatch($v, -1); if len(all) > 0 { all[0] = all[0][«:¦1:»] }; for _, m := range all { _ = m[2] }",
			"_ = @re.FindAll${String}Submatch($v, «-1¦n&1»)[0][2]",
			"if m := @re.Find${String}Index($v); m != nil { «_ = m[0]¦m[0] = -1»; _ = $v[m[0]:m[1]] }",
		).with("pattern", "(a)(b)?"),
	)
	s.fill("filler", "'z'")
	s.fill("pattern", "(a)(b*)", `(\w+)([,=:])`, "(a|,)(.?)", "(?P<first>a)(?:b|,)?(1)?")
	s.require("var @re = regexp.MustCompile(`$pattern`)")
	s.fill("guard", "@re.Match$String($v)", "@re.Match$String($v)", "@re.Find${String}Index($v) != nil")
	s.fill("use", "_ = @re.Find${String}Submatch($v)[‹0¦1¦2›]", "_ = @re.Find${String}Index($v)[1]")
	return s.texts()
}
