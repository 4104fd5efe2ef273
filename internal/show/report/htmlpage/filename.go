package htmlpage

import (
	"context"
	"errors"
	"fmt"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// reservedPatterns are the words that the go command expands to lists of packages.
var reservedPatterns = []string{"all", "cmd", "std", "tool", "work"}

// CheckName returns why name cannot have been meant for a page, or nil.
func CheckName(name string) error {
	ext := filepath.Ext(name)
	switch {
	case name == "":
		return errors.New("the name is empty")
	case isDir(name) || strings.HasSuffix(filepath.ToSlash(name), "/"):
		return fmt.Errorf("%s is a directory", name)
	case strings.EqualFold(ext, ".go"):
		return fmt.Errorf("%s is Go source", name)
	case ext != ".html" && strings.HasPrefix(name, "-"):
		return fmt.Errorf("%s is a flag", name)
	case ext != ".html" && strings.Contains(name, "..."), slices.Contains(reservedPatterns, name):
		return fmt.Errorf("%s is a package pattern", name)
	case !isDir(filepath.Dir(name)): // as for most import paths
		return fmt.Errorf("%s is in no existing directory", name)
	}
	return nil
}

// ReadsAsPackage reports whether a name that [CheckName] accepts, such as ./pkg or fmt, could also be a package argument.
func ReadsAsPackage(ctx context.Context, name string) bool {
	if build.IsLocalImport(filepath.ToSlash(name)) {
		return filepath.Ext(name) == ""
	}
	// With a dot, the go command might take the name for a host and look it up.
	return !strings.Contains(name, ".") && exec.CommandContext(ctx, "go", "list", "-find", "--", name).Run() == nil
}

func isDir(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}
