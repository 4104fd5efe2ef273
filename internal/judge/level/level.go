// Package level defines how sure a finding is.
package level

import (
	"fmt"
	"slices"
)

// A Level includes those before it. It can be used as a flag.
type Level uint8

// The levels.
const (
	// Certain goes wrong on every run that reaches it, or on an iteration that its loop cannot avoid.
	Certain Level = iota
	// Likely goes wrong on a replayed run, with a value that the code admits or outside input chooses.
	Likely
	// Possible goes wrong on a replayed run.
	Possible
)

var names = [...]string{"certain", "likely", "possible"}

func (l Level) String() string { return names[l] }

// Set parses the name of a level.
func (l *Level) Set(name string) error {
	i := slices.Index(names[:], name)
	if i < 0 {
		return fmt.Errorf("unknown level %q: use certain, likely or possible", name)
	}
	*l = Level(i)
	return nil
}
