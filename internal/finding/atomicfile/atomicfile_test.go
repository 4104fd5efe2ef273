package atomicfile

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

func TestWriteReplacesThroughLink(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and Unix permissions")
	}
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	check(os.WriteFile(target, []byte("old"), 0o600))
	check(os.Symlink(target, link))
	reader, err := os.Open(target)
	check(err)
	defer reader.Close()

	check(Write(link, []byte("new")))

	if data, err := io.ReadAll(reader); string(data) != "old" {
		t.Errorf("an earlier reader saw %q, %v", data, err)
	}
	if data, err := os.ReadFile(target); string(data) != "new" {
		t.Errorf("the target holds %q, %v", data, err)
	}
	info, err := os.Stat(target)
	check(err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("permissions became %v", info.Mode())
	}
	if entries, err := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("the directory holds %v, %v", entries, err)
	}
}
