package project

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"github.com/bmatcuk/doublestar/v4"

	"github.com/rangevet/rangevet/internal/judge/level"
)

// FileName is the name of a project's settings file.
const FileName = ".rangevet.toml"

// A file is the contents of a settings file. The zero value sets nothing.
type file struct {
	level    string
	off      map[string]bool   // by analyzer
	levels   map[string]string // by analyzer
	tags     []string
	tests    *bool
	baseline string
	exclude  []string
}

// Find returns the settings file in an absolute directory or the nearest one above, or "".
func Find(dir string) string {
	for ; ; dir = filepath.Dir(dir) {
		// One that cannot be read is found all the same, so that the user hears of it.
		name := filepath.Join(dir, FileName)
		if _, err := os.Lstat(name); !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
			return name
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
	}
}

func readFile(name string, analyzers []string) (*file, error) {
	if name == "" {
		return new(file), nil
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	f, err := decode(data, analyzers)
	if problem, ok := errors.AsType[toml.ParseError](err); ok {
		return nil, fmt.Errorf("%s:%d: %s", name, problem.Position.Line, problem.Message)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

// A setter takes the value of one key. The decoder adds the key's line to its error.
type setter func(value any) error

func (set setter) UnmarshalTOML(value any) error { return set(value) }

func decode(data []byte, analyzers []string) (*file, error) {
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("not UTF-8 text; save it as UTF-8")
	}
	var top map[string]toml.Primitive
	meta, err := toml.Decode(string(data), &top)
	if err != nil {
		return nil, err
	}
	f := &file{off: map[string]bool{}, levels: map[string]string{}}
	for _, key := range meta.Keys() {
		value := top[key[0]]
		for _, part := range key[1:] {
			var table map[string]toml.Primitive
			if err := meta.PrimitiveDecode(value, &table); err != nil {
				return nil, err
			}
			value = table[part]
		}
		set := setter(func(value any) error { return f.set(key, value, analyzers) })
		if err := meta.PrimitiveDecode(value, &set); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *file) set(key toml.Key, value any, analyzers []string) error {
	var want string
	var ok bool
	switch name := key.String(); {
	case name == "level":
		want = `"certain", "likely" or "possible"`
		f.level, ok = asLevel(value)
	case name == "tests":
		want, f.tests = "true or false", new(bool)
		*f.tests, ok = value.(bool)
	case name == "baseline":
		want = "a file name in quotes"
		f.baseline, ok = value.(string)
	case name == "tags":
		want = `a list of build tags, as in ["integration", "sqlite"]`
		f.tags, ok = asList(value, cleanTag)
	case name == "exclude":
		want = `a list of patterns with forward slashes, for paths below this file, as in ["legacy/**"]`
		f.exclude, ok = asList(value, cleanPattern)
	case name == "analyzers":
		want = `a table, with lines such as overflow = false or bounds = "possible" under [analyzers]`
		_, ok = value.(map[string]any)
	case len(key) == 2 && key[0] == "analyzers" && slices.Contains(analyzers, key[1]):
		want = `true, false, "certain", "likely" or "possible"`
		var on bool
		if on, ok = value.(bool); ok {
			f.off[key[1]] = !on
		} else {
			f.levels[key[1]], ok = asLevel(value)
		}
	case key[0] == "analyzers":
		return fmt.Errorf("unknown key %s: want one of %s here, and the other keys above [analyzers]", name, strings.Join(analyzers, ", "))
	default:
		return fmt.Errorf("unknown key %s: want level, tags, tests, baseline, exclude or analyzers", name)
	}
	if !ok {
		return fmt.Errorf("%s must be %s", key, want)
	}
	return nil
}

func asLevel(value any) (string, bool) {
	name, _ := value.(string)
	return name, new(level.Level).Set(name) == nil
}

func asList(value any, clean func(string) (string, bool)) (list []string, ok bool) {
	elements, ok := value.([]any)
	for _, element := range elements {
		text, _ := element.(string)
		text, valid := clean(text)
		list, ok = append(list, text), ok && valid
	}
	return list, ok
}

func cleanTag(tag string) (string, bool) {
	return tag, tag != "" && !strings.ContainsFunc(tag, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '.'
	})
}

// cleanPattern also takes the go command's spelling, dir/..., which would otherwise match nothing.
func cleanPattern(pattern string) (string, bool) {
	pattern = path.Clean(strings.TrimSuffix(pattern, "/..."))
	below := pattern != "." && fs.ValidPath(pattern)
	return pattern, below && !strings.Contains(pattern, `\`) && !strings.HasPrefix(pattern, "!") && doublestar.ValidatePattern(pattern)
}
