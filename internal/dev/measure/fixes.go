package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/internal/host/settings"
)

// fixes applies each fix that is offered for a mutant, and fails unless the package's tests then pass.
func fixes(b *bench, _ []string) error {
	batches, err := readMutants()
	if err != nil {
		return err
	}
	offered, undone, wrong := 0, 0, 0
	for i, batch := range batches {
		dir := filepath.Join(b.dir, strconv.Itoa(i))
		args, err := b.apply(batch, dir)
		if err != nil {
			return err
		}
		found, err := b.find(dir, args...)
		if err != nil {
			return err
		}
		for _, m := range batch {
			at := slices.IndexFunc(found, func(f finding) bool {
				return f.file == m.file && m.first <= f.line && f.line <= m.last && f.fix != edit{}
			})
			if at < 0 {
				continue
			}
			fixed, restores, err := b.fixedAlone(m, found[at].fix, dir)
			if err != nil {
				return err
			}
			if offered++; restores {
				undone++
			}
			if err := b.test(m.file, fixed); err != nil {
				wrong++
				fmt.Printf("%v: the tests fail after the fix: %v\n", m.site, err)
			}
		}
	}
	fmt.Printf("%d fixes: %d restore the original text, and after %d the tests fail\n", offered, undone, wrong)
	if wrong > 0 {
		return errors.New("some fixes are wrong")
	}
	return nil
}

// fixedAlone returns the file of m with that one change and its fix, which was made for the batch in dir.
func (b *bench) fixedAlone(m mutant, fix edit, dir string) (text string, restores bool, err error) {
	original, err := os.ReadFile(filepath.Join(b.goroot, "src", m.file))
	mutated, failure := os.ReadFile(filepath.Join(dir, m.file))
	if err = errors.Join(err, failure); err != nil {
		return "", false, err
	}
	if fix.Start < 0 || fix.End < fix.Start || fix.End > len(mutated) {
		return "", false, errors.New("a fix lies outside " + m.file)
	}
	lines := strings.Split(string(original), "\n")
	fixed := strings.Split(string(mutated[:fix.Start])+fix.New+string(mutated[fix.End:]), "\n")
	copy(lines[m.first-1:m.last], fixed[m.first-1:])
	text = strings.Join(lines, "\n")
	return text, text == string(original), nil
}

// test runs the short tests of the package of a file in the standard library, with other contents for that file.
func (b *bench) test(file, text string) error {
	changed := filepath.Join(b.dir, "fixed.go")
	overlay, err := settings.Overlay{filepath.Join(b.goroot, "src", file): changed}.WriteTemp("")
	if err != nil {
		return err
	}
	defer os.Remove(overlay)
	if err := os.WriteFile(changed, []byte(text), 0o644); err != nil {
		return err
	}
	_, err = output(exec.Command("go", "test", "-short", "-vet=off", "-overlay="+overlay, path.Dir(file)))
	return err
}
