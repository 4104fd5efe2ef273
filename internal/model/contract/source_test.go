package contract

import (
	"go/importer"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

// declared returns the library's function or method of the given name, or nil.
func declared(from types.Importer, name string) *types.Func {
	folder := strings.LastIndex(name, "/") + 1
	parts := strings.Split(name[folder:], ".")
	pkg, err := from.Import(name[:folder] + parts[0])
	if err != nil {
		return nil
	}
	found := pkg.Scope().Lookup(parts[1])
	if found != nil && len(parts) == 3 {
		found, _, _ = types.LookupFieldOrMethod(found.Type(), true, pkg, parts[2])
	}
	fn, _ := found.(*types.Func)
	return fn
}

func TestSourcesFitTheLibrary(t *testing.T) {
	library, seen := importer.ForCompiler(token.NewFileSet(), "gc", nil), map[string]bool{}
	for source, names := range sources() {
		for _, name := range (entry{names: names}).functions() {
			if seen[name] {
				t.Errorf("%s is listed twice", name)
			}
			if seen[name] = true; strings.HasPrefix(name, "*.") {
				continue
			}
			fn := declared(library, name)
			if fn == nil {
				t.Errorf("the library has no %s", name)
				continue
			}
			args := fn.Signature().Params().Len()
			if fn.Signature().Recv() != nil {
				args++
			}
			if source.From >= max(args, 1) || source.Into > args || source.Into == 0 && fn.Signature().Results().Len() == 0 {
				t.Errorf("%s does not have the arguments or results of %+v", name, source)
			}
		}
	}
}
