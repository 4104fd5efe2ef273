package finding

import (
	"net/url"
	"path/filepath"
	"strings"
)

// FileURI returns the file URI of an absolute path.
func FileURI(path string) string {
	// A Windows path lacks the leading slash.
	uri := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	return uri.String()
}

// FilePath returns the path that uri names, if it is a file URI.
func FilePath(uri string) (path string, ok bool) {
	parsed, err := url.Parse(uri)
	if err != nil || parsed.Scheme != "file" {
		return "", false
	}
	path = parsed.Path
	if rest := strings.TrimPrefix(path, "/"); filepath.VolumeName(rest) != "" {
		path = strings.ToUpper(rest[:1]) + rest[1:] // as the go command spells a drive
	}
	return filepath.Clean(path), filepath.IsAbs(path)
}
