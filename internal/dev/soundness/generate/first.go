package generate

// identity has a branch that is dead for which text, error or constant a value is, or because a variable never changes.
// With the flaw it runs, and fails.
func (s *scene) identity() string {
	const both = "if v == $one { $between; if v == $other { $fail } }"
	s.apply(
		at("site",
			"v := []error{@errA, @errB, nil}[k&1]; if v == @errA && v == «@errB¦@alias¦@wrapped» { $fail }\n\nvar @alias = @errA\nvar @wrapped = func() error { return @errA }()",
			"v := @errA; if k&1 == 0 { v = nil }; if v == @errA && v == @late { $fail }\n\nvar @late = errors.New(\"\")\nfunc init() { «_ = @errA¦@late = @errA¦*(&@late) = @errA¦func(p *error) { *p = @errA }(&@late)» }",
			"var v error; if c { v = @errB }; if v == nil && v == «@errA¦@none¦@picked» { $fail }\n\nvar @none error\nvar @picked = @pick()\nfunc @pick() error { return nil }",
			"v := []error{nil, fmt.Errorf(\"%w\", @errA)}[k&1]; if «v == nil¦v != @errA» && errors.Is(v, @errA) { $fail }",
			"v := []error{@errB, errors.Join(@errA, @errB)}[k&1]; if «v == nil¦errors.Is(v, @errB)» && errors.Is(v, @errA) { $fail }",
			"v := []error{nil, @outer}[k&1]; if v == «nil¦@outer» && errors.Is(v, @errA) { $fail }\n\nvar @outer = fmt.Errorf(\"%w\", @errA)",
			"v := \"ab\"; for i := range n & 3 { if i == 1 { v = «\"cd\"¦\"ef\"¦\"e\" + \"ff\"[i:]» } }; if v == \"ef\" { $fail }",
			"v := []string{\"ab\", \"cd\"}[k&1]; if v != \"ab\" «{ return }¦{ _ = v }»; if v == \"cd\" { $fail }",
			"v := []string{\"ab\", \"cd\"}[k&1]; switch v { case \"ab\": «_ = v¦fallthrough»; case \"cd\": if v == \"ab\" { $fail } }",
			"v := @first; if c { v = «@second¦@third¦@second + 1» }; if v == @third { $fail }",
			"v := ‹false¦0 > 1›; func() { "+somehow("«_ = v¦v = true»")+" }(); if v { $fail }",
			"v := 0; f := func() { if v > 0 { $fail } }; "+somehow("«_ = v¦v++»")+"; f()",
			"var v bool; defer func() { if v { $fail } }(); «_ = v¦v = true¦*(&v) = true¦for _, v = range []bool{true} {}»",
			"var v @count; «v.@peek()¦v.@add()¦defer func() {}(); (v).@add()»; if v > 0 { $fail }\n\ntype @count int\nfunc (v @count) @peek() {}\nfunc (v *@count) @add() { *v++ }",
			"v := 0; for range 2 { func() { if v > 0 { $fail } }(); «_ = v¦v = 1» }",
			"v := 0; if c { «_ = v¦goto rest» }; if v == 0 { return }; k++; goto rest; rest: $fail",
			"v := 1; switch v { case 1: «_ = v¦fallthrough»; case 2: $fail }",
			"v := 1; switch v { case 2«¦, 1»: $fail }",
		),
		at("between", somehow("«_ = v¦v = $other»"), "p := &v; «_ = p¦*p = $other»").with("site", "v := []$T{$one, $other}[k&1]; "+both).
			with("T", "string").with("one", `"ab"`).with("other", `"cd"`),
		at("between", somehow("«_ = v¦v = $other»"), "p := &v; «_ = p¦*p = $other»").with("site", "v := []$T{$one, $other}[k&1]; "+both).
			with("T", "error").with("one", "@errA").with("other", "@errB"),
	)
	s.fill("fail", "_ = x[len(x)]")
	s.offer("errA", `var @errA = errors.New("same")`)
	s.offer("errB", `var @errB = ‹errors.New¦fmt.Errorf›("same")`)
	s.offer("first", "type @kind int\nconst ( @first @kind = iota; @second; @third )")
	return "$site"
}

// firstZero stores in a map that nothing has made, which ends the run. With the flaw something has made it, and the run goes on to fail.
func (s *scene) firstZero() string {
	const viaField, viaVariable = "h.@seen[k] = 1", "@seen[k] = 1\n\nvar @seen map[int]int"
	s.apply(
		at("make",
			somehow("«_ = h¦h.@seen = $new»"),
			"«_ = h¦*h = @holder{$new}¦h = &@holder{@seen: $new}»",
			"«_ = h¦@put(&h.@seen, $new)»",
			"«_ = h¦(*@twin)(h).@seen = $new¦*h = @holder(@twin{$new})¦h = (*@holder)(&@twin{$new})»; _ = @twin{$new}",
			"«_ = h¦*h = struct{ @seen map[int]int }{$new}¦var p *struct{ @seen map[int]int } = (*struct{ @seen map[int]int })(h); p.@seen = $new»",
			"«_ = h¦*h = @build[@holder]()»\n\nfunc @build[S ~struct{ @seen map[int]int }]() S { return S{$new} }",
			"o := struct{ *@holder }{h}; «_ = o¦o.@seen = $new»",
			"«_ = h¦for _, h.@seen = range []map[int]int{$new} {}»",
		).with("use", viaField),
		at("make", somehow("«_ = h¦@seen = $new»"), "«_ = h¦@put(&@seen, $new)»", "{ @seen := $new; _ = @seen }; «_ = h¦@seen = $new»").with("use", viaVariable),
		at("make",
			"m := @blank(c)\n\nfunc @blank(c bool) (m map[int]int) { «_ = c¦if c { m = $new }¦defer func() { m = $new }()¦if c { return $new }»; return }",
			"m, _ := @blank(c)\n\nfunc @blank(c bool) (map[int]int, error) { var m map[int]int; if c { return «nil¦$new», errors.New(\"\") }; return m, nil }",
		).with("use", "m[k] = 1"),
		at("make", "var m map[int]int; "+somehow("«_ = m¦m = $new»"), "var m map[int]int; «_ = m¦@put(&m, $new)»").with("use", "‹m[k] = 1¦func() { m[k] = 1 }()›"),
	)
	s.fill("new", "map[int]int{}")
	s.require("type @holder struct{ @seen map[int]int }")
	s.offer("twin", "type @twin struct{ @seen map[int]int }")
	s.offer("put", "func @put[V any](q *V, v V) { *q = v }")
	// A witness knows of no panic on nil, so the check hangs on more than the arguments.
	return "h := ‹&@holder{}¦new(@holder)›; _ = h\n$make\n$use\nif errBad.Error() != t+t { _ = x[len(x)] }"
}
