// Package origin says who chooses a value: outside input, a caller of the package, or the package itself.
//
// It follows data through arithmetic, slicing, fields and calls, without regard to the order
// of statements. It guides reporting only, so it may be wrong either way and no proof depends on it.
package origin

import "go/token"

// A Kind is one who may choose a value. The later in the list, the less the code can count on.
type Kind uint8

// The kinds.
const (
	Constant Kind = iota // nobody: the function computes it from constants
	Fixed                // the kernel or a fixed command, in a known format
	Own                  // the package, which built or stored it
	Foreign              // code that is not in view, which may have its rules
	Program              // a caller that is not in view, but part of the same program
	Caller               // a caller of the package
	Promised             // a caller of an exported function that takes bytes or text, and returns an error
	Flag                 // a flag that nothing else tests
	Setting              // a field that only a decoder sets, which nothing else tests
	Decoded              // a decoder, which has filled the whole structure
	Input                // a reader, a file, a request, the command line or the environment
)

// IsOutside reports whether k is a kind of outside input.
func (k Kind) IsOutside() bool { return k >= Promised }

func (k Kind) String() string {
	return [...]string{"constant", "fixed", "own", "foreign", "program", "caller", "promised", "flag", "setting", "decoded", "input"}[k]
}

// A Source is the place at which data enters.
type Source struct {
	// Name is that of a function that yields it, a variable or a field.
	Name string
	// Of is the function of which Name is a parameter, or "".
	Of string
	// Pos is in the package that is being analysed.
	Pos token.Pos
	// Relayed says that Name is a function of another package, which has come by the data in its own way.
	Relayed bool
}

// An Origin is who chooses a value of one function. It may depend on the function's inputs.
type Origin struct {
	Kind Kind
	// Parsed says that the value is a number that was parsed from text.
	Parsed bool
	Source *Source
	// from lists the inputs that it may be taken from, holders those of which it is a field, and paths those that name its file.
	from, holders, paths inputs
}

// inputs is a set of the aspects of parameters and captured variables.
type inputs uint64

const maxInputs = 64 / aspects

// An aspect is one of the things about a value that have an origin each.
type aspect = int

const (
	content aspect = iota // what it holds
	extent                // its length or, of a number, the lengths that it is computed from
	inner                 // the lengths of its elements
	aspects
)

func bit(input int, a aspect) inputs { return 1 << (input*aspects + a) }

// IsCommandLine reports whether o is that of the program's arguments.
func (o Origin) IsCommandLine() bool { return o.Source == &commandLine }

// IsOpen reports whether o depends on the inputs of its function.
func (o Origin) IsOpen() bool { return o.from|o.holders|o.paths != 0 }

// A flow holds the origin of each aspect of a value. A pointer has the flow of what it points to.
type flow [aspects]Origin

func uniform(o Origin) flow { return flow{o, o, o} }

// either returns the origin of a value that is one of two.
func either(a, b Origin) Origin {
	if b.Kind > a.Kind {
		a.Kind, a.Source = b.Kind, b.Source
	}
	a.Parsed = a.Parsed || b.Parsed
	a.from, a.holders, a.paths = a.from|b.from, a.holders|b.holders, a.paths|b.paths
	return a
}

func (f flow) or(g flow) flow { return f.with(g, either) }

func (f flow) with(g flow, combine func(a, b Origin) Origin) flow {
	return flow{combine(f[content], g[content]), combine(f[extent], g[extent]), combine(f[inner], g[inner])}
}

func (f flow) each(change func(Origin) Origin) flow {
	return flow{change(f[content]), change(f[extent]), change(f[inner])}
}

// number returns who chooses a number, by whichever of its operands.
func (f flow) number() Origin { return both(f[content], f[extent]) }

// element returns the flow of an element. Nothing says which of the constants in a table it is.
func (f flow) element() flow {
	return flow{f[content].atLeast(Own), f[inner].atLeast(Own), f[inner].atLeast(Own)}
}

// holder returns what a container gains from an element.
func (f flow) holder() flow { return flow{content: f[content], inner: f[extent]} }

// both returns the origin of a value that is computed from two. What is tied in one may tie the result.
func both(a, b Origin) Origin {
	isTied := func(o Origin) bool {
		return o.Kind != Constant && o.Kind < Program && !(o.Parsed && o.Kind == Foreign) && !o.IsOpen()
	}
	switch {
	case isTied(a) && (!isTied(b) || a.Kind <= b.Kind):
		return a
	case isTied(b):
		return b
	}
	return either(a, b)
}

// atLeast raises a constant origin to a kind.
func (o Origin) atLeast(k Kind) Origin {
	if o == (Origin{}) {
		o.Kind = k
	}
	return o
}

// given returns o once the flows of its inputs are known.
func (o Origin) given(input func(int) flow) Origin {
	result := Origin{Kind: o.Kind, Parsed: o.Parsed, Source: o.Source}
	for i := 0; i < maxInputs && o.from|o.holders|o.paths >= bit(i, content); i++ {
		if o.paths&bit(i, content) != 0 {
			result = result.openedAt(input(i)[content])
		}
		for a := range aspects {
			if o.from&bit(i, a) != 0 {
				result = either(result, input(i)[a])
			}
		}
		if o.holders&bit(i, content) != 0 {
			result = either(result, input(i)[content].member())
		}
	}
	return result
}

// openedAt returns o, the origin of a file's data, for a path of some origin.
func (o Origin) openedAt(path Origin) Origin {
	if path.Kind == Fixed {
		return Origin{Kind: Fixed}
	}
	o.paths |= path.from
	return o
}

// member returns the origin that a field has from its struct. Only a decoder chooses the fields along with it.
func (o Origin) member() Origin {
	field := Origin{holders: o.from | o.holders}
	if o.Kind == Decoded {
		field.Kind, field.Source = o.Kind, o.Source
	}
	return field
}
