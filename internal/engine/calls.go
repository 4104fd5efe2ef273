package engine

import "slices"

// Private reports whether every use of f is a call in its package.
func (f *Function) Private() bool { return f.private }

// Recursive reports whether f may lead to a call of itself.
func (f *Function) Recursive() bool { return f.recursive }

// Callees returns the functions of the package that f calls, or hands to a call.
func (f *Function) Callees() []*Function { return f.callees }

// Callers returns the functions of which f is a callee.
func (f *Function) Callers() []*Function {
	return slices.DeleteFunc(slices.Clone(f.pkg.functions), func(g *Function) bool { return !slices.Contains(g.callees, f) })
}
