// Package atomicfile replaces a file so that a reader, or a crash, sees either
// the old contents or the new.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write is like os.WriteFile. It follows a symbolic link and keeps the
// permissions of an existing file.
func Write(name string, data []byte) error {
	err := write(name, data)
	if err == nil {
		return nil
	}
	// The temporary file's name would only confuse.
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", name, err)
}

func write(name string, data []byte) error {
	if target, err := filepath.EvalSymlinks(name); err == nil {
		name = target
	}
	old, err := os.Stat(name)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		return errors.New("not a regular file")
	}
	// The leading dot hides the file from a go command that runs meanwhile.
	// Unlike os.CreateTemp, this leaves a new file's permissions to the umask.
	tempName := filepath.Join(filepath.Dir(name), fmt.Sprintf(".rangevet-%x", rand.Uint64()))
	temp, err := os.OpenFile(tempName, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(tempName)
	if exists {
		err = temp.Chmod(old.Mode().Perm())
	}
	_, writeErr := temp.Write(data)
	if err := errors.Join(err, writeErr, temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(tempName, name)
}
