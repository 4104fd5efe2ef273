package origin

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/contract"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// Arguments returns those of a call, with its receiver first.
func Arguments(call *ssa.CallCommon) []ssa.Value {
	if call.IsInvoke() {
		return append([]ssa.Value{call.Value}, call.Args...)
	}
	return call.Args
}

// call returns the flow of one result of a call, and records what the call fills.
func (b *body) call(call *ssa.Call, result int) flow {
	common := call.Common()
	if builtin, ok := common.Value.(*ssa.Builtin); ok {
		return b.builtin(builtin.Name(), common.Args)
	}
	args := Arguments(common)
	f := uniform(Origin{Kind: Foreign})
	if source, listed := b.sourceOf(common); listed && source.From < len(args) && source.Into <= len(args) {
		data := b.yield(call, source, args)
		switch {
		case source.Into > 0:
			b.fill(args[source.Into-1], data)
		case result == 0 || source.Role == contract.Passes:
			if f = data; data[content].Kind != Foreign {
				return data
			}
		}
	} else if b.makesKernelPath(call) {
		return uniform(Origin{Kind: Fixed})
	} else if s := b.summaryOf(common); s != nil {
		f = b.apply(s, call, args, result)
	} else if b.pkg.WritesElements(common) {
		for _, arg := range args {
			b.fill(arg, flow{})
		}
	}
	isUnaccounted := f[content].Kind <= Foreign && f[content].Kind >= Own && !f[content].IsOpen()
	if results := common.Signature().Results(); isUnaccounted && result < results.Len() && isReader(results.At(result).Type()) {
		return uniform(b.entering(Input, calleeText(common), call.Pos()))
	}
	return f
}

func (b *body) builtin(name string, args []ssa.Value) flow {
	switch name {
	case "len", "cap":
		return flow{extent: b.of(args[0])[extent]}
	case "append":
		if _, isBuffer := args[0].(*ssa.Parameter); isBuffer {
			b.fill(args[0], flow{})
		}
		f := b.of(args[0]).or(b.of(args[len(args)-1]))
		f[extent] = Origin{}
		return f
	case "copy":
		b.fill(args[0], b.of(args[1]).element().holder())
	case "min", "max":
		var f flow
		for _, arg := range args {
			f = f.with(b.of(arg), both)
		}
		return f
	}
	return uniform(Origin{Kind: Own})
}

// sourceOf finds a call in the table of sources. Other modules' decoders are known by their form.
func (a *Analysis) sourceOf(call *ssa.CallCommon) (contract.Source, bool) {
	name, method := ssaquery.StaticName(call), ssaquery.CalleeName(call)
	if call.IsInvoke() {
		name = call.Value.Type().String() + "." + method
	}
	if source, listed := contract.SourceOf(name); listed {
		return source, true
	}
	params := call.Signature().Params()
	if source, listed := contract.SourceOf("*." + method); listed && call.Signature().Recv() != nil && isReader(Arguments(call)[0].Type()) {
		return source, true
	}
	soundsLikeDecoder := strings.HasPrefix(method, "Unmarshal") || strings.HasPrefix(method, "Decode")
	if last := params.Len() - 1; soundsLikeDecoder && last >= 0 && len(Arguments(call)) == 2 && isAny(params.At(last).Type()) {
		return contract.Source{Role: contract.Decodes, Into: 2}, true
	}
	return contract.Source{}, false
}

// Converts reports whether a call reads a number or a structure out of bytes or text. That it succeeds says little of either.
func (a *Analysis) Converts(call *ssa.CallCommon) bool {
	source, listed := a.sourceOf(call)
	return listed && (source.Role == contract.Parses || source.Role == contract.Unpacks || source.Role == contract.Decodes)
}

func isAny(t types.Type) bool {
	methods, ok := t.Underlying().(*types.Interface)
	return ok && methods.Empty()
}

// isReader reports whether t has the method of an io.Reader or io.ReaderAt, and is no buffer that the program fills for itself.
func isReader(t types.Type) bool {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || named.Obj().Name() == "Buffer" {
		return false
	}
	if _, isList := named.Underlying().(*types.Slice); isList {
		return false
	}
	methods := named.Methods()
	if promised, ok := named.Underlying().(*types.Interface); ok {
		methods = promised.Methods()
	}
	for method := range methods {
		if params := method.Signature().Params(); (method.Name() == "Read" || method.Name() == "ReadAt") && params.Len() > 0 && isBytes(params.At(0).Type()) {
			return true
		}
	}
	return named.Obj().Name() == "Scanner" && named.Obj().Pkg().Path() == "bufio"
}

func isBytes(t types.Type) bool {
	slice, ok := types.Unalias(t).(*types.Slice)
	return ok && types.Identical(slice.Elem(), types.Typ[types.Byte])
}

// yield returns the flow of the data of a library function.
func (b *body) yield(call *ssa.Call, source contract.Source, args []ssa.Value) flow {
	from := Origin{}
	if len(args) > 0 {
		from = b.of(args[source.From])[content]
	}
	enters := func(k Kind) Origin { return b.entering(k, calleeText(call.Common()), call.Pos()) }
	o := from
	switch source.Role {
	case contract.Receives:
		o = enters(Input)
	case contract.Opens:
		o = enters(Input).openedAt(from)
	case contract.Runs:
		if o = (Origin{Kind: Foreign}); from == (Origin{}) {
			o.Kind = Fixed
		}
	case contract.Flags:
		o = enters(Flag)
	case contract.Decodes:
		if from.IsOpen() || from.Kind > Own || from.Kind == Own && !source.Sized {
			o = enters(Decoded)
		}
	case contract.Parses, contract.Unpacks:
		o.Parsed = source.Role == contract.Parses
		return flow{content: o}
	case contract.Builds:
		return b.built(args...)
	}
	switch {
	case source.Sized:
		return flow{content: o}
	case source.Words:
		return flow{content: o, extent: o}
	}
	return uniform(o)
}

// calleeText returns the name of what a call runs, with its package unless it is a method.
func calleeText(call *ssa.CallCommon) string {
	if fn := ssaquery.Callee(call); fn != nil && fn.Object() != nil && fn.Object().Pkg() != nil && fn.Signature.Recv() == nil {
		return fn.Object().Pkg().Name() + "." + fn.Name()
	}
	return ssaquery.CalleeName(call)
}

// entering returns the origin of data that enters at a place. Each place has one Source, so that origins compare.
func (a *Analysis) entering(k Kind, name string, pos token.Pos) Origin {
	return a.enteringAt(k, Source{Name: name, Pos: pos})
}

func (a *Analysis) enteringAt(k Kind, s Source) Origin {
	if a.sources[s] == nil {
		a.sources[s] = &s
	}
	return Origin{Kind: k, Source: a.sources[s]}
}

// makesKernelPath reports whether a call returns a text, and is given a constant path of the kernel's to make it from.
func (b *body) makesKernelPath(call *ssa.Call) bool {
	return typeset.Is(call.Type(), types.IsString) && slices.ContainsFunc(spread(call.Call.Args), isKernelPath)
}
