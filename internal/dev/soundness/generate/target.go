package generate

import "strings"

// targets calls through an interface or a function value. The function @odd, or the method with the body $odd,
// is the target that is easy to miss, and holds the flaw.
func (s *scene) targets() string {
	s.apply(at("route",
		"var v @doer = @plain{}; if k&1 == 0 { v = @rare{} }; $viaMethod",
		"var v @doer = @plain{}; if k&1 == 0 { v = &@pointed{} }; $viaMethod\n\ntype @pointed struct{}\nfunc (*@pointed) @do$signature { $odd }",
		"var v @doer = @plain{}; if k&1 == 0 { v = @outer{} }; $viaMethod\n\ntype @outer struct{ @plain }\nfunc (@outer) @do$signature { $odd }",
		"var v @doer = @plain{}; if k&1 == 0 { v = @adapter(@odd) }; $viaMethod\n\ntype @adapter func$signature\nfunc (f @adapter) @do$signature { return f(o, p, n) }",
		"var v @doer = @plain{}; if k&1 == 0 { v = @holder[‹int¦string›]{} }; $viaMethod\n\ntype @holder[E any] struct{}\nfunc (@holder[E]) @do$signature { $odd }",
		"type local struct{ ‹*@rare¦@doer› }; var v @doer = @plain{}; if k&1 == 0 { v = local{&@rare{}} }; $viaMethod",
		"var v @doer = @plain{}; if w, ok := []any{n, @rare{}}[k&1].(@doer); ok { v = w }; $viaMethod",
		"var w interface{ @doer; @more() } = @rare{}; var v @doer = @plain{}; if k&1 == 0 { v = w }; $viaMethod\n\nfunc (@rare) @more() {}",
		"@run(@plain{}, o, p, n); @run(@rare{}, o, p, n)\n\nfunc ‹@run(v @doer¦@run[V @doer](v V›, o, p *@buffer, n int) { $viaMethod }",
		"v := struct{ @doer }{@plain{}}; if k&1 == 0 { v.@doer = @rare{} }; $viaMethod",
		"f := @usual; if k&1 == 0 { f = ‹@odd¦func$signature { $odd }¦@rare{}.@do¦@doer(@rare{}).@do› }; $viaValue",
		"f := @usual; change := func() { f = @odd }; if k&1 == 0 { ‹change()¦q := &f; *q = @odd; _ = change› }; $viaValue",
		"f := @usual; for range 2 { $viaValue; f = @odd }",
		"f := ‹[]func$signature{@usual, @odd}¦map[int]func$signature{0: @usual, 1: @odd}¦@list›[k&1]; $viaValue\n\nvar @list = [...]func$signature{@usual, @odd}",
		"f := @choose(k); $viaValue\n\nfunc @choose(k int) func$signature { if k&1 == 0 { return @odd }; return @usual }",
		"v := &@slot{@usual}; if k&1 == 0 { ‹v.@do = @odd¦*v = @slot{@odd}¦v.@Set(@odd)› }; $viaMethod\n\nfunc (v *@slot) @Set(f func$signature) { v.@do = f }",
		"v := &@slot{@usual}; if k&1 == 0 { ‹(*@twin)(v).@do = @odd¦*v = @slot(@twin{@odd})¦*v = struct{ @do func$signature }{@odd}› }; $viaMethod\n\ntype @twin struct{ @do func$signature }",
		"v := &@slot{@usual}; if k&1 == 0 { @put(&v.@do, @odd) }; $viaMethod",
		"@hook = @usual; if k&1 == 0 { ‹@hook = @odd¦@put(&@hook, @odd)¦func() { @hook = @odd }()› }; $viaVariable",
		"$viaVariable\n\n‹func init() { @hook = @odd }¦var _ = func() int { @hook = @odd; return 0 }()›",
		"@apply(@usual, o, p, n); @apply(@odd, o, p, n)",
		"@apply(@usual, o, p, n); ‹apply := @apply; apply(@odd, o, p, n)¦defer @apply(@odd, o, p, n)¦@kept(@odd, o, p, n)›\n\nvar @kept = @apply",
	))
	p := pick(s.generator, promises[:]...)
	for _, via := range [...][2]string{{"viaMethod", "v.@do"}, {"viaValue", "f"}, {"viaVariable", "@hook"}} {
		s.fill(via[0], "{ "+strings.ReplaceAll(p.site, "CALL", via[1]+"(o, p, n)")+" }")
	}
	s.fill("result", p.result)
	s.fill("usual", p.bodies[0])
	// The first body is the plainest, so that the proof hangs on the targets alone.
	s.put("odd", s.choose(p.bodies[0], s.flawed))
	s.offer("usual", "func @usual$signature { $usual }")
	s.offer("odd", "func @odd$signature { $odd }")
	s.offer("doer", "type @doer interface{ @do$signature }")
	s.offer("plain", "type @plain struct{}\nfunc (@plain) @do$signature { $usual }")
	s.offer("rare", "type @rare struct{}\nfunc (@rare) @do$signature { $odd }")
	s.offer("slot", "type @slot struct{ @do func$signature }")
	s.offer("hook", "var @hook = @usual")
	s.offer("put", "func @put[V any](q *V, v V) { *q = v }")
	s.offer("apply", "func @apply(f func$signature, o, p *@buffer, n int) { $viaValue }")
	return s.buffers() + "$route"
}
