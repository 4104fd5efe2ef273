package contract

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
)

// printFunctions returns those of fmt. What is meant for the standard output goes to a file.
func printFunctions(t *testing.T) map[string]any {
	file, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	redirect := func() (undo func()) {
		saved := os.Stdout
		os.Stdout = file
		return func() { os.Stdout = saved }
	}
	return map[string]any{
		"fmt.Errorf":   fmt.Errorf,
		"fmt.Fprint":   fmt.Fprint,
		"fmt.Fprintf":  fmt.Fprintf,
		"fmt.Fprintln": fmt.Fprintln,
		"fmt.Sprint":   fmt.Sprint,
		"fmt.Sprintf":  fmt.Sprintf,
		"fmt.Sprintln": fmt.Sprintln,

		"fmt.Print": func(operands ...any) (int, error) { defer redirect()(); return fmt.Print(operands...) },
		"fmt.Printf": func(format string, operands ...any) (int, error) {
			defer redirect()()
			return fmt.Printf(format, operands...)
		},
		"fmt.Println": func(operands ...any) (int, error) { defer redirect()(); return fmt.Println(operands...) },
	}
}

// printWith calls a printing function, with the writer and the format if it takes them.
func printWith(f reflect.Value, w io.Writer, format string, operand any) {
	var args []reflect.Value
	for in := range f.Type().Ins() {
		args = append(args, reflect.ValueOf(map[reflect.Kind]any{reflect.Interface: w, reflect.String: format, reflect.Slice: []any{operand}}[in.Kind()]))
	}
	f.CallSlice(args)
}

// A silent has methods that resemble those which fmt looks for, and counts their calls.
type silent struct {
	Calls   int
	Numbers []int
	Names   map[string]int
	Next    *silent
}

func (s *silent) MarshalText() ([]byte, error)     { s.Calls++; return nil, nil }
func (s *silent) Unwrap() error                    { s.Calls++; return nil }
func (s *silent) WriteTo(io.Writer) (int64, error) { s.Calls++; return 0, nil }

// A talker counts how often it prints itself.
type talker int

func (t *talker) String() string { *t++; return "" }

func TestPrintingWritesOnlyThroughMethods(t *testing.T) {
	functions := printFunctions(t)
	for _, name := range slices.Sorted(maps.Keys(index())) {
		if _, prints := functions[name]; prints != Library(name).Formats {
			t.Errorf("%s prints: %t, and its contract says otherwise", name, prints)
		}
	}
	fresh := func() *silent {
		return &silent{Numbers: []int{3, 1, 2}, Names: map[string]int{"b": 1, "a": 2}, Next: new(silent)}
	}
	for name, f := range functions {
		for verb := byte('A'); verb <= 'z'; verb++ {
			for _, flags := range []string{"", "+", "#"} {
				operand, format := fresh(), "%"+flags+string(verb)
				if printWith(reflect.ValueOf(f), io.Discard, format, operand); !reflect.DeepEqual(operand, fresh()) {
					t.Errorf("%s with %q changes its operand to %+v", name, format, operand)
				}
			}
		}
		var calls talker
		printWith(reflect.ValueOf(f), io.Discard, "%v", []any{&calls})
		if calls == 0 || !writesEverything(Library(name)) {
			t.Errorf("%s calls an operand's method %d times, and may write %v", name, int(calls), Library(name).Writes)
		}
	}
}
