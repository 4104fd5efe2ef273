package generate

import "strings"

// A promise is something that a caller relies on, with bodies that keep it.
// A body has the buffers o and p, which may be the same, any n, and the result r.
type promise struct {
	result string
	// site has CALL for the call.
	site   string
	bodies []string
}

var promises = [...]promise{
	{"int", "if i := CALL; i >= 0 { _ = o.@data[i] }", []string{
		"return len(o.@data)« - 1¦»",
		"for i, v := range «o¦p».@data { if v&1 == n&1 { return i } }; return -1",
		"for r < len(o.@data) && o.@data[r] != n { r++ }; «if r == len(o.@data) { return -1 }; ¦»return r",
		"r = len(o.@data) - 1; ‹p.@data = p.@data[:len(p.@data)«¦/2»]¦defer func() { r«--¦++» }()›; return r",
		"defer func() { recover() }(); «r = -1; ¦»\n_ = o.@data[n] /* may fail */\nreturn n",
		"if n <= 0 || n > 9 { return len(o.@data) - 1 }; return @work(o, p, n-1) «-¦+» 1",
	}},
	{"int", "_ = [4]int{}[CALL]", []string{
		"return n & «3¦7»",
		"for range o.@data { if r «<¦<=» 3 { r++ } }; return r",
		"if o.@pos < 0 || o.@pos > 3 { return 0 }; p.@pos «= 1¦+= 4»; return o.@pos",
	}},
	{"int", "if len(o.@data) > 0 { _ = CALL; _ = o.@data[0] }", []string{
		"«o.@pos = 0¦o.@data = nil»; return 0",
		"p.@data = «append(p.@data, n)¦p.@data[:0]»; return 0",
		"o.@next.@data = o.@next.@data[«:¦len(o.@next.@data):»]; return 0",
		"if len(o.@data) > «1¦0» { o.@data = o.@data[1:] }; return 0",
		"old := o.@data; o.@data = nil; if n&1 == 0 { «o.@data = old; ¦»return 0 }; o.@data = old; return 1",
		"*p = «*o¦@buffer{@next: o}»; return 0",
	}},
	{"int", "m := len(o.@data); _ = CALL; _ = o.@data[m]", []string{
		"«o¦p».@data = append(o.@data, n); return 0",
		"for range n&3« + 1¦» { o.@data = append(o.@data, n) }; return 0",
		"defer func() { recover() }(); «o.@data = append(o.@data, n); ¦»\nr = 1 / (n & 1) /* may fail */\no.@data = append(o.@data, n); return r",
		"«¦v := *o; o = &v; »o.@data = append(o.@data, n); return 0",
	}},
	{"int", "if o.@pos >= 0 && o.@pos < len(o.@data) { _ = CALL; _ = o.@data[o.@pos:] }", []string{
		"o.@pos += «1¦9»; return 0",
		"o.@pos++; «¦p.@pos++; »return 0",
		"for o.@pos «<¦<=» len(o.@data) { o.@pos++ }; return 0",
		"o.@data = nil; «¦if n&1 == 0 »{ o.@pos = 0 }; return 0",
	}},
	{"bool", "if CALL { _ = o.@data[n] }", []string{
		"return n >= 0 && n «<¦<=» len(o.@data)",
		"return uint(n) < uint(len(«o¦p».@data))",
		"if n < 0 { return «false¦true» }; for i := range o.@data { if i == n { return true } }; return false",
		"«¦n /= 2; »return 0 <= n && n < len(o.@data)",
		"r = 0 <= n && n < len(o.@data); «p.@pos = 0¦p.@data = nil»; return r",
	}},
	{"[]int", "v := CALL; for i := range o.@data { _ = v[i] }", []string{
		"return make([]int, len(«o¦p».@data))",
		"for _, v := range o.@data { «¦if v == 0 { continue }; »r = append(r, v) }; return r",
		"r = slices.Clone(o.@data); «p.@pos++¦p.@data = append(p.@data, n)»; return r",
	}},
}

// buffers declares the type that promises are about, and makes o and p.
func (s *scene) buffers() string {
	s.require("type @buffer struct { @data []int; @pos int; @next *@buffer }")
	s.fill("signature", "(o, p *@buffer, n int) (r $result)")
	return "o, p := &@buffer{@data: x, @pos: k}, &@buffer{@data: y}\nif c { p = o }\no.@next, p.@next = p, o\n"
}

// summary relies on what one function returns or leaves behind, through up to two wrappers.
func (s *scene) summary() string {
	var all twists
	for _, p := range promises {
		all = append(all, at("body", p.bodies...).with("result", p.result).with("site", strings.ReplaceAll(p.site, "CALL", "$call"))...)
	}
	s.apply(all)
	s.require("func @work$signature {\n$body\n}")
	s.offer("Method", "func (o *@buffer) @Method(p *@buffer, n int) (r $result) {\n$body\n}")
	s.offer("swapped", "func @swapped(n int, p, o *@buffer) $result { return ‹@work(o, p, n)¦o.@Method(p, n)› }")
	s.offer("generic", "func @generic[N ~int](o, p *@buffer, n N) $result { return @work(o, p, int(n)) }")
	s.fill("call", "@work(o, p, n)", "o.@Method(p, n)", "o.@Method(p, n)", "@swapped(n, p, o)", "@generic(o, p, n)", "(*@buffer).@Method(o, p, n)")
	return s.buffers() + "$site"
}
