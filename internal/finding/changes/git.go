package changes

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bluekeyes/go-gitdiff/gitdiff"

	"github.com/rangevet/rangevet/internal/finding"
)

// diffFlags leave nothing to the user's configuration of Git.
var diffFlags = []string{
	"diff", "--unified=0", "--inter-hunk-context=0", "--find-renames", "--text", "--ignore-cr-at-eol", "--submodule=diff",
	"--no-color", "--no-ext-diff", "--no-textconv", "--src-prefix=a/", "--dst-prefix=b/",
}

// Since compares the Git work tree around the current directory with a revision.
func Since(ctx context.Context, revision string) (*Changes, error) {
	root, err := git(ctx, "", "rev-parse", "--show-toplevel")
	if err != nil {
		return nil, err
	}
	root = strings.TrimSuffix(root, "\n")
	commit, err := git(ctx, root, "rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{commit}")
	if err != nil {
		return nil, fmt.Errorf("%q is no commit of this repository; a shallow clone may need git fetch --unshallow", revision)
	}
	// The pattern for Go files does not reach into a submodule.
	pathspecs, err := submodules(ctx, root)
	if err != nil {
		return nil, err
	}
	patch, err := git(ctx, root, slices.Concat(diffFlags, []string{strings.TrimSpace(commit), "--", "*.go"}, pathspecs)...)
	if err != nil {
		return nil, err
	}
	untracked, err := git(ctx, root, "ls-files", "-z", "--others", "--exclude-standard", "--", "*.go")
	if err != nil {
		return nil, err
	}
	files, _, err := gitdiff.Parse(strings.NewReader(patch))
	if err != nil {
		return nil, fmt.Errorf("reading the output of git diff: %w", err)
	}
	c := &Changes{untracked: make(map[string]bool), hunks: make(map[string][]*gitdiff.TextFragment)}
	for _, file := range files {
		c.hunks[finding.RealPath(filepath.Join(root, file.NewName))] = file.TextFragments
	}
	for name := range strings.SplitSeq(untracked, "\x00") {
		c.untracked[finding.RealPath(filepath.Join(root, name))] = true
	}
	return c, nil
}

func submodules(ctx context.Context, root string) (paths []string, err error) {
	const gitlink = "160000 "
	index, err := git(ctx, root, "ls-files", "-z", "--stage")
	for entry := range strings.SplitSeq(index, "\x00") {
		if _, path, _ := strings.Cut(entry, "\t"); strings.HasPrefix(entry, gitlink) {
			paths = append(paths, path)
		}
	}
	return paths, err
}

func git(ctx context.Context, dir string, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, "git", args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		first, _, _ := bytes.Cut(exit.Stderr, []byte("\n"))
		return "", fmt.Errorf("git: %s", bytes.TrimPrefix(first, []byte("fatal: ")))
	}
	return string(out), err
}
