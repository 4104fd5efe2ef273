package census

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// exposure holds the types that each kind of outside code can get at.
type exposure struct {
	// nameable holds those that other packages can have variables of.
	nameable typeSet
	// callable holds those whose exported methods other packages can call.
	callable typeSet
	// rawTypes holds those that code with no regard for types can write.
	rawTypes typeSet
	// reachable holds those that any of that code, or a function that it calls, can come to.
	reachable typeSet
}

type typeSet map[types.Type]bool

// add puts in t and the types that lead on from it, and visits the new ones. With private set it follows unexported fields too.
func (set *typeSet) add(t types.Type, private bool, visit func(types.Type)) {
	if t = types.Unalias(t); t == nil || (*set)[t] {
		return
	}
	if *set == nil {
		*set = typeSet{}
	}
	(*set)[t] = true
	visit(t)
	next := func(t types.Type) { set.add(t, private, visit) }
	switch t := t.(type) {
	case *types.Named:
		next(t.Origin())
		for argument := range t.TypeArgs().Types() {
			next(argument)
		}
		// An instance adds nothing to its origin and its arguments, and its methods may name ever longer ones.
		if t != t.Origin() {
			return
		}
		next(t.Underlying())
		for parameter := range t.TypeParams().TypeParams() {
			next(parameter)
		}
		for method := range t.Methods() {
			if method.Exported() && !private {
				next(method.Type())
			}
		}
	case *types.TypeParam:
		for _, member := range typeset.Of(t) {
			next(member)
		}
		next(t.Underlying())
	case *types.Struct:
		for field := range t.Fields() {
			if private || field.Exported() || field.Embedded() {
				next(field.Type())
			}
		}
	case *types.Union:
		for term := range t.Terms() {
			next(term.Type())
		}
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			next(embedded)
		}
		for method := range t.Methods() {
			if !private {
				next(method.Type())
			}
		}
	case *types.Signature:
		next(t.Params())
		next(t.Results())
		for parameter := range t.TypeParams().TypeParams() {
			next(parameter)
		}
	case *types.Tuple:
		for v := range t.Variables() {
			next(v.Type())
		}
	case *types.Map:
		next(t.Key())
		next(t.Elem())
	case interface{ Elem() types.Type }:
		next(t.Elem())
	}
}

func (c *Census) exposeDeclarations() {
	scope := c.Package.Pkg.Scope()
	for _, name := range scope.Names() {
		if obj := scope.Lookup(name); obj.Exported() || c.SetElsewhere(name) {
			c.nameable.add(obj.Type(), false, func(t types.Type) {
				if _, isStruct := t.(*types.Struct); isStruct {
					c.markReplaced(t)
				}
			})
			c.markCallable(obj.Type())
		}
	}
	for _, instance := range c.Info.Instances {
		for argument := range instance.TypeArgs.Types() {
			c.markReplaced(argument)
			c.markCallable(argument)
		}
	}
}

// noteBoxed records a value that goes into an interface, from where any code may get it, unless it is only sorted.
func (c *Census) noteBoxed(boxed *ssa.MakeInterface) {
	if ssaquery.OnlySorted(boxed) == nil {
		c.markCallable(boxed.X.Type())
	}
}

func (c *Census) markCallable(t types.Type) {
	c.callable.add(t, false, func(t types.Type) {
		c.markReachable(t)
		// Reflection moves the elements of a slice, as when it is sorted.
		if list, ok := t.(*types.Slice); ok {
			c.markReplaced(list.Elem())
		}
		// A decoder may clear a struct before it fills the exported fields.
		if s, ok := t.(*types.Struct); ok {
			for field := range s.Fields() {
				if field.Exported() {
					c.markReplaced(s)
					return
				}
			}
		}
	})
}

func (c *Census) markRaw(t types.Type) {
	c.rawTypes.add(t, true, func(t types.Type) {
		if s, ok := t.(*types.Struct); ok {
			c.layout(c.LayoutOf(s)).raw = true
		}
	})
}

func (c *Census) markReplaced(t types.Type) { c.within(t, func(l *layout) { l.replaced = true }) }

// within visits the layouts of the structs that a value of type t, which may be nil, is made of.
func (c *Census) within(t types.Type, visit func(*layout)) {
	if t == nil {
		return
	}
	// What a type parameter stands for is noted with the type arguments.
	switch t := t.Underlying().(type) {
	case *types.Struct:
		visit(c.layout(c.LayoutOf(t)))
		for field := range t.Fields() {
			c.within(field.Type(), visit)
		}
	case *types.Array:
		c.within(t.Elem(), func(l *layout) {
			l.zeroed = true
			visit(l)
		})
	}
}

// Confined reports whether only the package itself can call the exported methods of the type of a receiver.
func (c *Census) Confined(recv *types.Var) bool {
	t := types.Unalias(recv.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = types.Unalias(pointer.Elem())
	}
	named, ok := t.(*types.Named)
	return ok && !c.Opaque && !c.callable[named.Origin()] && !c.rawTypes[named.Origin()]
}
