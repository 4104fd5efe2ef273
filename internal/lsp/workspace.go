package lsp

import (
	"context"
	"path/filepath"

	"github.com/rangevet/rangevet/internal/finding"
	"github.com/rangevet/rangevet/internal/finding/baseline"
	"github.com/rangevet/rangevet/internal/host/inprocess"
	"github.com/rangevet/rangevet/internal/host/project"
	"github.com/rangevet/rangevet/internal/host/toolchain"
	"github.com/rangevet/rangevet/internal/show/report"
)

// A workspace is the code under one settings file, or under none.
type workspace struct {
	*project.Project
	loader   *inprocess.Loader
	accepted *baseline.Baseline

	settingsStamp, baselineStamp string
}

// workspaces holds those of the documents that have been open.
type workspaces struct {
	Config
	open  map[string]*workspace // by settings file
	goEnv toolchain.Go
}

// settingsOf returns the file that the command would read in the server's directory. An
// editor also opens files of other projects, and those go by their own.
func (ws *workspaces) settingsOf(path string) string {
	if name := project.Find(ws.Dir); name != "" && finding.IsBelow(filepath.Dir(name), path) {
		return name
	}
	return project.Find(filepath.Dir(path))
}

// of returns the workspace of a document, with its settings and baseline as they now are on disk.
func (ws *workspaces) of(ctx context.Context, path string) (*workspace, error) {
	name := ws.settingsOf(path)
	w := ws.open[name]
	if stamp := inprocess.DiskStamp(name); w == nil || w.settingsStamp != stamp {
		p, err := ws.Flags.With(ctx, name)
		if err != nil {
			return nil, err
		}
		// Hover needs the ranges even if every analyzer is off.
		w = &workspace{Project: p, loader: inprocess.New(p.Build, append(p.Analyzers, report.Shared)), settingsStamp: stamp}
		ws.open[name] = w
	}
	if stamp := inprocess.DiskStamp(w.Baseline); w.accepted == nil || w.baselineStamp != stamp {
		accepted, err := baseline.Read(w.Baseline)
		if err != nil {
			return nil, err
		}
		w.accepted, w.baselineStamp = accepted, stamp
	}
	return w, nil
}

// stamp changes when something on disk might change the findings in a document.
func (ws *workspaces) stamp(path string) string {
	name := ws.settingsOf(path)
	stamp := inprocess.DiskStamp(name)
	if w := ws.open[name]; w != nil {
		stamp += inprocess.DiskStamp(w.Baseline) + w.loader.Stamp(path)
	}
	return stamp
}

// isDependency reports whether a file is in the module cache, or in a GOROOT that the user is not working on.
func (ws *workspaces) isDependency(ctx context.Context, path string) bool {
	if ws.goEnv.Root == "" {
		ws.goEnv, _ = toolchain.In(ctx, ws.Dir) // The analysis that follows reports a failure.
	}
	inRoot := finding.IsBelow(ws.goEnv.Root, path) && !finding.IsBelow(ws.goEnv.Root, ws.Dir)
	return inRoot || finding.IsBelow(ws.goEnv.ModCache, path)
}
