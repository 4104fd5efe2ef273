package lint

import (
	"errors"
	"go/parser"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/lower"
)

// A Fix replaces one piece of text with another on the same line.
type Fix struct {
	Pos      token.Pos
	Old, New string
}

// Trying a fix checks the whole package again, which takes as much time and memory as the first check.
const (
	maxRechecks     = 32      // in one package
	maxRecheckBytes = 2 << 20 // of source in the package
)

func (c *Context) sourceBytes() (size int) {
	for _, file := range c.Files {
		size += int(file.FileEnd - file.FileStart)
	}
	return size
}

// verifiedFix returns the first of a finding's fixes that compiles, and leaves no finding on that line or caused by the edited one.
func (c *Context) verifiedFix(pass *analysis.Pass, f *engine.Function, found Finding, find Finder) []analysis.SuggestedFix {
	for _, fix := range found.Fixes {
		if c.rechecks++; c.rechecks > maxRechecks || c.sourceBytes() > maxRecheckBytes || pass.ReadFile == nil {
			break
		}
		works := false
		// A fix that cannot be verified is simply not offered.
		_ = engine.Recover(func() {
			fixed, g := c.recheck(pass, f, fix)
			if g == nil {
				return
			}
			left, err := fixed.examine(g, find)
			works = err == nil && !slices.ContainsFunc(left, func(other Finding) bool {
				return fixed.Line(other.Pos) == c.Line(found.Pos) || other.Cause != nil && fixed.Line(other.Cause.Pos) == c.Line(fix.Pos)
			})
		})
		if works {
			return []analysis.SuggestedFix{{
				Message:   "Change " + fix.Old + " to " + fix.New,
				TextEdits: []analysis.TextEdit{{Pos: fix.Pos, End: fix.Pos + token.Pos(len(fix.Old)), NewText: []byte(fix.New)}},
			}}
		}
	}
	return nil
}

// recheck analyses the package with fix applied, and returns f's counterpart, or nil if it does not compile.
func (c *Context) recheck(pass *analysis.Pass, f *engine.Function, fix Fix) (*Context, *engine.Function) {
	file := c.Fset.File(fix.Pos)
	text, err := pass.ReadFile(file.Name())
	offset := file.Offset(fix.Pos)
	if err != nil || len(text) != file.Size() || offset+len(fix.Old) > len(text) || string(text[offset:offset+len(fix.Old)]) != fix.Old ||
		c.Fset.Position(fix.Pos).Filename != file.Name() {
		return nil, nil
	}
	config := c.Config()
	config.Fset = token.NewFileSet()
	for _, other := range c.Files {
		config.Fset.AddExistingFiles(c.Fset.File(other.FileStart))
	}
	edited, err := parser.ParseFile(config.Fset, file.Name(), slices.Concat(text[:offset], []byte(fix.New), text[offset+len(fix.Old):]), parser.ParseComments)
	if err != nil {
		return nil, nil
	}
	config.Files = slices.Clone(c.Files)
	config.Files[slices.Index(c.Files, c.File(fix.Pos))] = edited
	config.Info, config.Built = lower.NewInfo(), nil
	checker := types.Config{Importer: c.imports(), Sizes: c.Sizes, GoVersion: c.Types.GoVersion()}
	if config.Types, err = checker.Check(c.Types.Path(), config.Fset, config.Files, config.Info); err != nil {
		return nil, nil
	}
	fixed := engine.New(config)
	g := fixed.Function(fixed.Functions[slices.Index(c.Functions, f.SSA)])
	fixed.Summarize(g)
	return newContext(fixed, c.Level), g
}

// An importer gives the packages that were imported before, by the path as it is written.
type importer map[string]*types.Package

func (i importer) Import(path string) (*types.Package, error) {
	if pkg := i[`"`+path+`"`]; pkg != nil {
		return pkg, nil
	}
	return nil, errors.New("not imported")
}

func (c *Context) imports() importer {
	found := importer{}
	for _, file := range c.Files {
		for _, spec := range file.Imports {
			if name := c.Info.PkgNameOf(spec); name != nil {
				found[spec.Path.Value] = name.Imported()
			}
		}
	}
	return found
}
