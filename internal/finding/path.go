package finding

import (
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
)

// RealPath makes two routes to a file compare equal. The file itself may be a link, or not exist.
func RealPath(file string) string {
	dir := filepath.Dir(file)
	if dir == file {
		return file
	}
	resolved, err := filepath.EvalSymlinks(dir)
	if err != nil {
		resolved = RealPath(dir)
	}
	return filepath.Join(resolved, filepath.Base(file))
}

// Below returns a file's name from dir, with slashes, or its whole name if it lies elsewhere. Nothing is below "".
func Below(dir, file string) (name string, ok bool) {
	if relative, err := filepath.Rel(dir, file); dir != "" && err == nil && filepath.IsLocal(relative) {
		return filepath.ToSlash(relative), true
	}
	return filepath.ToSlash(file), false
}

// IsBelow reports whether file is dir or lies below it.
func IsBelow(dir, file string) bool {
	_, ok := Below(dir, file)
	return ok
}

// FileURI returns the file URI of an absolute path.
func FileURI(file string) string { return uriOf(filepath.ToSlash(file)) }

// FilePath returns the path that uri names, and whether that is a file which this system can reach.
func FilePath(uri string) (file string, ok bool) {
	file, ok = pathOf(uri, runtime.GOOS == "windows")
	return filepath.FromSlash(file), ok
}

func uriOf(slashed string) string {
	// A path with a drive lacks the leading slash.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(slashed, "/")}
	if share, isUNC := strings.CutPrefix(slashed, "//"); isUNC {
		host, rest, _ := strings.Cut(share, "/")
		uri.Host, uri.Path = host, "/"+rest
	}
	return uri.String()
}

var (
	// net/url rejects a host with an escape, such as that of file://wsl%24/.
	fileURI = regexp.MustCompile(`^(?i:file):(?://([^/]*))?(/[^?#]*)`)
	drive   = regexp.MustCompile(`^/[a-zA-Z]:/`)
)

func pathOf(uri string, windows bool) (slashed string, ok bool) {
	parts := fileURI.FindStringSubmatch(uri)
	if parts == nil {
		return "", false
	}
	host, hostErr := url.PathUnescape(parts[1])
	slashed, err := url.PathUnescape(parts[2])
	switch {
	case hostErr != nil || err != nil:
		return "", false
	case host != "" && !strings.EqualFold(host, "localhost"):
		return "//" + host + path.Clean(slashed), windows
	case windows && strings.HasPrefix(slashed, "//"): // the host is spelt in the path
		return "/" + path.Clean(slashed), true
	case windows && drive.MatchString(slashed):
		return strings.ToUpper(slashed[1:3]) + path.Clean(slashed[3:]), true // as the go command spells a drive
	}
	return path.Clean(slashed), !windows
}
