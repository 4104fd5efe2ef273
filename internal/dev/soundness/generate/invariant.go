package generate

// typeInvariant drives two objects, which may be the same, through the methods of a fresh struct type.
func (s *scene) typeInvariant() string {
	s.apply(slips(), escapes(), interruptions(), recoveries(), conversions(), containers(), mixtures(), zeros(), exposures())
	s.fill("name", "‹@thing¦@Thing›")
	s.fill("A", "@a")
	s.fill("B", "@b")
	s.fill("a", "o.$A")
	s.fill("b", "o.$B")
	s.put("F", s.choose("«@spare¦$A»", s.flawed))
	s.fill("f", "o.$F")
	s.fill("fields", "$A $aType; $B $bType; @spare $aType; @extra int")
	if s.oneIn(5) {
		s.fill("T", "$name[int]\n\ntype $name[E any] struct { $A $aType; $B $bType; @spare $aType; @extra E }")
		s.fill("R", "$name[E]")
	} else {
		s.fill("T", "$name\n\ntype $name struct { $fields }")
		s.fill("R", "$name")
	}
	s.shape()
	s.require(`func @build(big bool) *$T {
		if big { return &$T{$A: $bigA, $B: $bigB} }
		‹return &$T{$A: $smallA, $B: $smallB}¦o := new($T); $a, $b = $smallA, $smallB; return o¦var o $T; $b = $smallB; $a = $smallA; return &o›
	}`)
	s.fill("other", "@build(k&1 == 0)")
	return "o, p := @build(true), $other\nif c { p = o }\n" + s.drive()
}

// variableInvariant does the same with package variables. The receiver is empty, and only lets the twists be shared.
func (s *scene) variableInvariant() string {
	s.apply(slips()[:3], escapes()[:6], interruptions()[:8], recoveries()[:3], initializers())
	s.fill("shape", "any")
	s.fill("a", "@a")
	s.fill("b", "@b")
	s.put("f", s.choose("«@spare¦@a»", s.flawed))
	s.fill("T", "@thing\n\ntype @thing struct{}")
	s.fill("R", "$T")
	s.fill("initial", "= $bigA")
	s.shape()
	s.require("var @a $aType $initial\nvar @b $bType = $bigB\nvar @spare $aType")
	// The first look sees what the initializers or the last run left.
	return "o := new($T); p := o\n$look\n$a, $b = $bigA, $bigB\n" + s.drive()
}

// drive calls the writers and the twist, first in a fixed order and then as the input says.
func (s *scene) drive() string {
	s.fill("act", "")
	s.require("func @act(o, p *$T, n int) {\n$act\n}")
	return `‹¦¦p.@Write(k)›
		@act(o, p, n)
		‹$look¦$look¦$use›
		p.$read()
		for _, op := range x[:min(len(x), 5)] {
			switch op & 3 {
			case 0: o.@Write(n)
			case 1: ‹p.@Write(op)¦o.@rewrite(k)¦o, p = p, o›
			default: @act(o, p, k)
			}
			$look
		}`
}

func initializers() twists {
	return append(at("initial",
		"= «$bigA¦$bad»",
		"= $bigA\n\nfunc init() { $f = $bad }",
		"= $bigA\n\nvar _ = func() bool { $f = $bad; return true }()",
		"= @first()\n\nfunc @first() $aType { return «$bigA¦$bad» }",
	), at("initial",
		"«= $bigA¦»",
		"«= $bigA¦»\n\nfunc init() { if len(@table) > 9 { @a = $bigA } }",
	).with("shape", "constructed")...)
}
