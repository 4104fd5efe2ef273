package generate

import (
	"slices"
	"strings"
)

// The twists of this file fill $act, the body of a function of the objects o and p and of any n.
// In them, $f is $a if the scene is flawed, and else a spare of the same type. $F is the name of that field.

// slips lets a writer of the shape be off by one, or wrap.
func slips() twists {
	const again = "for range 6 { o.@Slip(n); $look }"
	return at("act", slices.Repeat([]string{again}, 14)...)
}

// escapes writes through the address of a field.
func escapes() twists {
	return append(at("act",
		"*o.@Place() = $bad\n\nfunc (o *$R) @Place() *$aType { return &$f }",
		"@kept = &$f; $look; @spoil()\n\nvar @kept *$aType\nfunc @spoil() { if @kept != nil { *@kept = $bad } }",
		"@put(&$f, $aType($bad))\n\n‹func @put[V any](q *V, v V) { *q = v }¦func @put(q any, v $aType) { *q.(*$aType) = v }›",
		"q := &$f; ‹func() { *q = $bad }()¦defer func() { *q = $bad }()¦*q = $bad›",
		"q := new($aType); if n&1 == 0 { q = &$f }; *q = $bad",
		"‹h := struct{ q *$aType }{&$f}; *h.q¦h := []*$aType{&$f}; *h[0]¦ch := make(chan *$aType, 1); ch <- &$f; *<-ch› = $bad",
		"@put(&$f)\n\nfunc @put(q *$aType) { *q = $bad }",
		"‹for _, $f = range []$aType{$bad} {}¦$f, _ = map[int]$aType{0: $bad}[0]¦$f, n = $bad, 0¦defer func() { $f = $bad }()›",
		"spoil := o.@Later(); $look; spoil()\n\nfunc (o *$R) @Later() func() { return func() { $f = $bad } }",
	), at("act",
		"$f.@set()\n\nfunc (q *@kind) @set() { *q = $bad }",
		"set := $f.@set; $look; set()\n\nfunc (q *@kind) @set() { *q = $bad }",
		"var v interface{ @set() } = &$f; v.@set()\n\nfunc (q *@kind) @set() { *q = $bad }",
	).with("shape", "named")...)
}

// midway puts a statement between the two steps of a writer for the flaw, and else after them.
func midway(statement string) string {
	return "$break; «$mend; " + statement + "¦" + statement + "; $mend»"
}

// interruptions lets other code see the object between two writes.
func interruptions() twists {
	return at("act",
		midway("‹$look¦p.$read()›"),
		"@hook = o.$read; "+midway("@hook()")+"\n\nvar @hook func()",
		"o.@Each(func() { $look })\n\nfunc (o *$R) @Each(visit func()) { "+midway("visit()")+" }",
		"o.@Tell(o)\n\nfunc (o *$R) @Tell(v interface{ $read() }) { "+midway("v.$read()")+" }",
		"$break; if n&1 == 0 { «$mend; ¦»return }; $mend",
		"$break; «defer $look; defer func() { $mend }()¦defer func() { $mend }(); defer $look»",
		"o.@undo(); $mend; if n&1 == 0 { ‹o.@undo()¦undo := o.@undo; undo()¦interface{ @undo() }(o).@undo()›; «$mend¦» }",
		// Package fmt would recover out of the probe's sight.
		midway("_ = fmt.Sprint(o)")+"\n\nfunc (o *$R) String() string { defer func() { recover() }(); $use; return \"\" }",
		"for i := range 2 { $break; if i == n&1 { «$mend; ¦»‹break¦return› }; $mend }",
		midway("‹sort.Search(1, func(int) bool { $look; return true })¦for range once { $look }¦@outer(o)›")+"\n\nfunc @outer(o *$T) { func() { $look }() }",
		midway("{ o := p; $use }"),
		"$break; { o := «o¦p»; $mend }",
		"later := o.@Open(); «later()¦$look; later()»\n\nfunc (o *$R) @Open() func() { $break; return func() { $mend } }",
		"$break; o.@repair()\n\nfunc (o «*¦»$R) @repair() { $mend }",
		"var v $T; "+midway("v = *o")+"; v.$read()",
		midway("‹*p = *o¦list := append([]$T(nil), *o); defer list[0].$read()¦m := map[int]$T{0: *o}; defer func() { v := m[0]; v.$read() }()›"),
		"var v any; "+midway("v = *o")+"; w := v.($T); w.$read()",
		midway("‹defer o.@Show()¦show := o.@Show; defer show()¦o.@Show()›")+"\n\nfunc (o $R) @Show() { $use }",
	)
}

// recoveries stops a writer between two writes, and then uses the object.
func recoveries() (list twists) {
	for _, stop := range [...]string{
		"_ = [2]int{}[n&3]",
		`if n&1 == 0 { panic("stop") }`,
		"@fail(n)",
		"_ = *q",
		"_ = 1 ‹/ (n & 1)¦<< (n&1 - 1)›",
		"‹_ = v.(int)¦_ = v == v¦_ = map[any]int{v: 1}›",
		"‹m[0] = 1¦do()¦close(ch)›",
		"‹_ = make([]int, n&1-1)¦_ = [1]int(make([]int, n&1))¦_ = \"a\"[n&3:]›",
	} {
		list = append(list, at("act", `‹func() { defer func() { recover() }(); o.@Risk(n) }()¦defer func() { recover(); $look }(); o.@Risk(n)¦defer func() { recover() }(); defer $look; o.@Risk(n)›

			func @fail(n int) { _ = []int{1}[n&1] /* may fail */ }
			func (o *$R) @Risk(n int) {
				‹¦¦defer func() { recover() }()›
				`+operandsOf(stop)+midway(stop+" /* may fail */")+`
			}`)...)
	}
	return append(list, at("act", "defer $look; "+midway("quitIf(n&3 == 0)"))...)
}

// operandsOf declares the variables that a failing statement needs, which are nil or uncomparable for half of all n.
func operandsOf(stop string) string {
	switch {
	case strings.Contains(stop, "*q"):
		return "var q *int; if n&1 == 0 { q = &n }\n"
	case strings.Contains(stop, "v.("):
		return "var v any = n; if n&1 == 0 { v = []int{} }\n"
	case strings.Contains(stop, "do()"):
		return "m, do, ch := map[int]int{}, func() {}, make(chan int); if n&1 == 0 { m, do, ch = nil, nil, nil }; _, _, _ = m, do, ch\n"
	}
	return ""
}

// conversions writes the field under the name of another type.
func conversions() twists {
	return at("act",
		"(*@twin)(o).$F = $bad\n\ntype @twin ‹$T¦struct { $fields }›",
		"(*struct { $fields })(o).$F = $bad",
		"v := @twin(*o); v.$F = $bad; *o = $T(v)\n\ntype @twin ‹$T¦struct { $fields }¦struct { $fields \"tag\" }›",
		"var v struct { $fields } = *o; v.$F = $bad; *o = v",
		"‹*o = $T(@twin{$F: $bad})¦(*$T)(&@twin{$F: $bad}).$read()›\n\ntype @twin struct { $fields }",
		"@alter(o)\n\nfunc @alter[S ~struct { $fields }](q *S) { v := struct { $fields }(*q); v.$F = $bad; *q = S(v) }",
		"@alter(o)\n\ntype @twin $T\nfunc @alter[P *$T | *@twin](q P) { (*@twin)(q).$F = $bad }",
		"@ref(o).$F = $bad\n\ntype @ref ‹¦= ›*$T",
	)
}

// containers spoils an object that is a copy, or lies inside something else.
func containers() twists {
	return at("act",
		"v := ‹[]¦[1]¦&[1]›$T{*o}; v[0].$F = $bad; v[0].$read()",
		"m := map[int]$T{0: *o}; v := m[0]; v.$F = $bad; m[0] = v; for _, w := range m { w.$read() }",
		"‹v := @outer{*o}¦v := &@outer{*o}›; v.$F = $bad; v.$read()\n\ntype @outer struct { $T }",
		"v := @outer{o}; v.$F = $bad\n\ntype @outer struct { *$T }",
		"var v struct { in [2]struct { it $T } }; v.in[n&1].it.$F = $bad; v.in[0].it.$read()",
		"‹*o = $T{$F: $bad}¦[]*$T{{$F: $bad}}[0].$read()¦(&struct { in $T }{$T{$F: $bad}}).in.$read()›",
		"‹@first.$read()¦*o = @first›\n\nvar @first = $T{$F: $bad}",
		"*o = o.@With()\n\nfunc (o $R) @With() $R { $f = $bad; return o }",
		"{ o := *o; $f = $bad; ‹$use¦func(o $T) { $use }(o)› }",
	)
}

// mixtures puts together halves of two values that are each right.
func mixtures() twists {
	return at("act",
		"p.@Reset(); «$a, $b = p.$A, p.$B¦$b = p.$B»",
		"$a, p.$A = p.$A, $a«; $b, p.$B = p.$B, $b¦»",
		"$b = $bigB; p.$A, p.$B = $smallA, $smallB; «$b = $bigB; ¦»$a = $bigA",
		"v, w := $a, $b; ‹*p = $T{}¦p.@Reset()¦*o = $T{}›; «$a, $b = v, w¦$a, _ = v, w»",
		"q := o; q.$B = $smallB; «¦q = p; »q.$A = $smallA",
		"v := []$T{*o, *o}; v[n&1].$B = $smallB; v[«n&1¦0»].$A = $smallA; v[1].$read()",
		"*o = $T{$A: $bigA«, $B: $bigB¦»}",
	).with("shape", "related")
}

// zeros reads a zero value, which is the flaw if the invariant needs a constructor.
func zeros() twists {
	return append(at("act",
		"‹var v $T; v.$read()¦new($T).$read()¦*o = $T{}¦*o = $T{@extra: 1}›",
		"‹make([]$T, 2)[1].$read()¦(&[2]$T{*o})[1].$read()¦new(struct { $T }).$read()›",
		"‹v := map[int]$T{0: *o}[n&1]¦v, _ := any(n).($T)¦ch := make(chan $T); close(ch); v := <-ch›; v.$read()",
		"v := append(make([]$T, 0, 2), *o); ‹clear(v)¦v = v[1:2]¦_ = slices.Delete(v, 0, 1)›; v[0].$read()",
		"*o = ‹@zero[$T]()¦func() (v $T) { return }()¦@unset›\n\nvar @unset $T\nfunc @zero[V any]() (v V) { return }",
	), outsider()...).with("shape", "«¦constructed»")
}

// outsider takes an object from the caller, who sets its exported fields.
func outsider() twists { return at("other", "given").with("params", ", given *$T") }

// exposures exports a field.
func exposures() twists {
	return append(outsider(), at("act",
		"_ = json.Unmarshal([]byte(`{\"$A\": $json}`), o)",
		"var v []$T; _ = json.NewDecoder(strings.NewReader(`[{\"$A\": $json}]`)).Decode(&v); for i := range v { v[i].$read() }",
	)...).with("A", "«@a¦@A»")
}
