package generate

import (
	"maps"
	"slices"
	"strings"
)

// A scene is a unit in which a proof rests on one kind of knowledge, such as the invariant of a type.
//
// Its pieces are drawn at random, and all are right. One hole among them is then filled by a twist, in its right form
// or with its flaw. No check of a right scene fails, except on a line that says "may fail".
type scene struct {
	*generator
	// turn counts the earlier scenes of the same part.
	turn int
	// twist is the index of the twist among those of the part, and twists is their number.
	twist, twists int
	flawed        bool
	holes         map[string]string
	// offered holds the declarations that are written only if their name is used, and pending those still to write.
	offered map[string]string
	pending []string
}

// A part is one kind of scene. It returns the body of the exported function.
type part struct {
	name string
	// weight is about a sixth of the number of its twists, so that 2,000 seeds take each of them three times.
	weight int
	write  func(*scene) string
}

var parts = [...]part{
	{"invariant of a type", 14, (*scene).typeInvariant},
	{"invariant of variables", 4, (*scene).variableInvariant},
	{"summary", 5, (*scene).summary},
	{"call targets", 4, (*scene).targets},
	{"separator", 5, (*scene).separator},
	{"blank text", 1, (*scene).blank},
	{"pattern", 3, (*scene).matching},
	{"map", 4, (*scene).mapping},
	{"elements", 6, (*scene).elements},
	{"callback", 3, (*scene).callback},
	{"printing", 3, (*scene).printing},
	{"counters", 2, (*scene).counters},
	{"reader", 2, (*scene).reader},
	{"identity", 4, (*scene).identity},
	{"first zero", 3, (*scene).firstZero},
}

// schedule deals the parts out by weight, so that a few seeds in a row already differ in kind.
var schedule = func() (slots []slot) {
	for rank := 0; ; rank++ {
		before := len(slots)
		for _, p := range parts {
			if rank < p.weight {
				slots = append(slots, slot{p, rank})
			}
		}
		if len(slots) == before {
			return slots
		}
	}
}()

// A slot is one of the places that a part has in the schedule.
type slot struct {
	part
	rank int
}

// maxRounds keeps a turn within an int of 32 bits.
const maxRounds = 1 << 24

func (g *generator) scene() {
	n, size := g.seed/2, uint64(len(schedule))
	at := schedule[n%size]
	s := &scene{generator: g, turn: int(n/size%maxRounds)*at.weight + at.rank, holes: map[string]string{}, offered: map[string]string{}}
	body := at.write(s)
	s.fill("params", "")
	verdict := "right"
	if s.flawed {
		verdict = "flawed"
	}
	g.line("\n// F%d is %s: %s, twist %d of %d.", g.seed, verdict, at.name, s.twist+1, s.twists)
	g.line("func F%d(n, k int, c bool, s, t string, x, y []int, b []byte%s) {\n%s\n}", g.seed, s.expand("$params"), s.expand(s.choose(body, false)))
	for i := 0; i < len(s.pending); i++ {
		g.line("%s", s.expand(s.pending[i]))
	}
}

// A twist gives the templates of some holes. Together they hold one flaw.
type twist map[string]string

type twists []twist

// at makes a twist of each template for one hole.
func at(hole string, templates ...string) (list twists) {
	for _, template := range templates {
		list = append(list, twist{hole: template})
	}
	return list
}

// with makes each of the twists fill another hole too.
func (list twists) with(hole, template string) twists {
	for _, t := range list {
		t[hole] = template
	}
	return list
}

// apply takes the twist whose turn it is, since chance would leave some out for long. Two in three of its turns have the flaw.
func (s *scene) apply(lists ...twists) {
	all := slices.Concat(lists...)
	s.twist, s.twists = s.turn%len(all), len(all)
	s.flawed = (s.twist+s.turn/len(all))%3 != 0
	for _, hole := range slices.Sorted(maps.Keys(all[s.twist])) {
		s.put(hole, s.choose(all[s.twist][hole], s.flawed))
	}
}

// somehow runs a statement in one of the ways that an analysis has to see through.
func somehow(statement string) string {
	return strings.ReplaceAll("‹%¦%¦%¦%¦if k&3 != 1 { % }¦for range 2 { % }¦func() { % }()¦func() { defer func() { % }() }()›", "%", statement)
}
