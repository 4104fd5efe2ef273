package generate

// printing calls package fmt between a guard on a field and its use. The methods of @noisy, and the writers, shorten the field.
func (s *scene) printing() string {
	const (
		quiet  = "«len(o.@items)¦@noisy{o}»"
		writer = "\n\ntype @sink struct{ ‹¦bytes.Buffer; ›o *@list }\nfunc (w *@sink) Write(p []byte) (int, error) { o := w.o; «_ = o¦$shorten»; return len(p), nil }"
	)
	s.apply(
		at("operand",
			"«@silent{o}¦@noisy{o}¦&@noisy{o}»",
			"‹[]¦[1]¦&[]›«@silent¦@noisy»{{o}}",
			// Package fmt calls no method of an unexported field.
			"‹¦&›struct{ «f¦F» @noisy }{@noisy{o}}",
			"‹map[int]any{0: "+quiet+"}¦map[any]int{"+quiet+": 0}›",
			"‹[]any¦[1]any¦struct{ F any }›{"+quiet+"}",
			"[]any{n, "+quiet+"}[k&1]",
			"struct{ «@silent¦@noisy» }{«@silent¦@noisy»{o}}",
			"@box[«@silent¦@noisy»]{[]«@silent¦@noisy»{{o}}}\n\ntype @box[E any] struct{ All []E }",
			"o\n\nfunc (o *@list) String() string { «_ = o¦$shorten»; return \"\" }",
			"@action(func() { «_ = o¦$shorten» })\n\ntype @action func()\nfunc (f @action) String() string { f(); return \"\" }",
			"@level(n)\n\ntype @level int\nfunc (@level) String() string { o := @current; «_ = o¦$shorten»; return \"\" }",
		),
		at("print",
			"@log(n, "+quiet+")\n\nfunc @log(args ...any) { _ = fmt.Sprint(args...) }",
			"@log("+quiet+")\n\nfunc @log[V any](v V) { _ = fmt.Sprint(v) }",
			"_ = fmt.Sprintf(\"%«v¦#v»\", @source{o})\n\ntype @source struct{ o *@list }\nfunc (v @source) GoString() string { o := v.o; $shorten; return \"\" }",
			"_ = fmt.Sprintf(‹\"%T\"¦\"%d\"¦\"%[2]v\"›, n, "+quiet+")",
			"fmt.‹Fprint¦Fprintln›(&@sink{o: o}, n)"+writer,
			"var w io.Writer = new(bytes.Buffer); if c { w = ‹&@sink{o: o}¦io.MultiWriter(&@sink{o: o})¦bufio.NewWriterSize(&@sink{o: o}, 1)› }; fmt.Fprintf(w, \"n=%d\", n)"+writer,
		),
	)
	s.fill("shorten", "o.@items = ‹nil¦o.@items[:0]¦o.@items[len(o.@items):]›")
	s.fill("print", "_ = fmt.‹Sprint(¦Sprintln(s, ¦Sprintf(\"%v\", ¦Errorf(\"%d: %v\", n, ¦Appendf(nil, \"%+v\", ›$operand)", "fmt.Fprintf(new(‹bytes.Buffer¦strings.Builder›), \"%v\", $operand)")
	s.require("type @list struct{ @items []int }\nvar @current *@list")
	s.offer("silent", "type @silent struct{ o *@list }")
	s.offer("noisy", `type @noisy struct{ o *@list }
		func (v @noisy) ‹String() string { o := v.o; $shorten; return "" }¦Error() string { o := v.o; $shorten; return "" }¦Format(fmt.State, rune) { o := v.o; $shorten }›`)
	return `o := &@list{x}; @current = o
		‹if len(o.@items) > 0 { $print; _ = o.@items[0] }¦for i := 0; i < len(o.@items) && i < 3; i++ { $print; _ = o.@items[i] }¦if k >= 0 && k < len(o.@items) { $print; _ = o.@items[k] }›`
}
