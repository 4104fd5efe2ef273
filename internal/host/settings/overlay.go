package settings

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// An Overlay maps the absolute name of a source file to that of the file to
// read in its place, or to "" to hide it.
type Overlay map[string]string

type overlayFile struct{ Replace Overlay }

// ReadOverlay reads a file in the format of go build -overlay.
func ReadOverlay(name string) (Overlay, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	var file overlayFile
	if err := json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &file); err != nil {
		return nil, fmt.Errorf("not an overlay file: %w", err)
	}
	overlay := make(Overlay, len(file.Replace))
	for source, replacement := range file.Replace {
		if source, err = filepath.Abs(source); err != nil {
			return nil, err
		}
		if replacement != "" {
			if replacement, err = filepath.Abs(replacement); err != nil {
				return nil, err
			}
		}
		overlay[source] = replacement
	}
	return overlay, nil
}

// WriteTemp writes o to a new file for the go command's -overlay flag, in dir
// or for "" in the temporary directory. The caller removes it.
func (o Overlay) WriteTemp(dir string) (name string, err error) {
	file, err := os.CreateTemp(dir, "rangevet-overlay-*.json")
	if err != nil {
		return "", err
	}
	if err := errors.Join(json.NewEncoder(file).Encode(overlayFile{o}), file.Close()); err != nil {
		return "", errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), nil
}

// ReadFile returns the contents of a source file as the go command sees it.
func (o Overlay) ReadFile(name string) ([]byte, error) {
	if replacement := o[name]; replacement != "" {
		name = replacement
	}
	return os.ReadFile(name)
}
