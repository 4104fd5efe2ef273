package instrument

import (
	"fmt"
	"go/token"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/rangevet/rangevet/domains/interval"
	"github.com/rangevet/rangevet/domains/num"
	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/probe"
)

// Table returns the value that probe.Claims must have in the rewritten program.
func (p *Program) Table() []probe.Claim {
	table := make([]probe.Claim, len(p.Claims))
	for i, c := range p.Claims {
		row := &table[i]
		row.NoPass = c.Kind == claim.Unreachable || c.Kind == claim.Fails || c.Kind == claim.Wraps || c.NeverTrue
		row.NoFail = c.IsProved() || c.NeverFalse
		row.Doomed, row.Outside = c.Kind == claim.Doomed, c.Kind == claim.Wraps
		row.NoHalt = c.InCallee
		if c.Kind == claim.Laps {
			row.Laps = limitsOf(c.Loop)
		}
		if !c.IsValue() && c.Kind != claim.Wraps {
			continue
		}
		row.Min = 1 // Both ranges start empty.
		if r := c.Bounds.Meet(interval.Of(math.MinInt64, -1)); !r.IsBottom() {
			row.MinNegative, row.MaxNegative = int64(r.Lo().Low()), int64(r.Hi().Low())
		}
		if r := c.Bounds.Meet(interval.OfType(num.Type{Bits: 64})); !r.IsBottom() {
			row.Min, row.Max = r.Lo().Low(), r.Hi().Low()
		}
		if modulus, residue := c.Class.Class(); modulus > 1 && !c.Class.IsBottom() {
			row.Modulus, row.Residue = modulus, num.Of(residue).Mod(modulus)
		}
	}
	return table
}

// Counts holds, for each kind of claim, how many were asserted and how many of those a run got to.
type Counts [claim.Kinds]struct{ Asserted, Reached int }

// Add adds other to c.
func (c *Counts) Add(other Counts) {
	for kind := range c {
		c[kind].Asserted += other[kind].Asserted
		c[kind].Reached += other[kind].Reached
	}
}

// Reached returns the number of claims of all kinds that a run got to.
func (c Counts) Reached() (total int) {
	for _, n := range c {
		total += n.Reached
	}
	return total
}

func (c Counts) String() string {
	text := fmt.Sprintf("%-12s %10s %10s\n", "claim", "asserted", "reached")
	for kind, n := range c {
		text += fmt.Sprintf("%-12v %10d %10d\n", claim.Kind(kind), n.Asserted, n.Reached)
	}
	return text
}

// A Violation is a claim that a run contradicted.
type Violation struct {
	Kind claim.Kind
	// Pos is the place of the claim, and Func the function around it.
	Pos  token.Position
	Func string
	// Claimed and Happened are for people to read.
	Claimed, Happened string
	// Input is the call that showed it, if that is known.
	Input string
}

func (v Violation) String() string {
	return strings.TrimSpace(fmt.Sprintf("%v: in %s: claimed %s, but %s %s", v.Pos, v.Func, v.Claimed, v.Happened, v.Input))
}

// InputEvent is the event of a line that describes the call which broke the claims just before it.
const InputEvent = "input"

var (
	reportLine = regexp.MustCompile(probe.Prefix + ` (\w+) (\d+) (.*)`)
	// crash matches a traceback down to a check, if that is the frame which panicked.
	crash = regexp.MustCompile(`(?m)^panic: runtime error: (?:index|slice|integer|negative|makeslice|cannot convert)(?s:.*?)\n(?:panic\(.*\n.*\n|goroutine .*\n).*\n\t.*` + probe.SiteFile + `:(\d+)`)
)

// Read interprets the standard error of a run of the rewritten program.
func (p *Program) Read(fset *token.FileSet, stderr string) (counts Counts, violations []Violation, err error) {
	reached, unplaced := make([]bool, len(p.Claims)), map[int]bool{}
	violate := func(id int, value string) {
		c := p.Claims[id]
		violations = append(violations, Violation{
			Kind: c.Kind, Pos: fset.Position(c.Pos), Func: c.Func.SSA.Name(), Claimed: c.String(), Happened: happened(c, value),
		})
	}
	for _, match := range reportLine.FindAllStringSubmatch(stderr, -1) {
		event, value := match[1], match[3]
		id, err := strconv.Atoi(match[2])
		switch {
		case event == InputEvent:
			for i := len(violations) - 1; i >= 0 && violations[i].Input == ""; i-- {
				violations[i].Input = value
			}
		case event == probe.Unplaced:
			if line, _ := strconv.Atoi(value); !unplaced[line] {
				unplaced[line] = true
				violations = append(violations, Violation{Kind: claim.Open, Pos: token.Position{Line: line}, Func: "the file", Claimed: "no check", Happened: "the line had a range panic"})
			}
		case err != nil || id >= len(p.Claims):
			return counts, nil, fmt.Errorf("garbled report %q", match[0])
		case event == probe.Tested:
			reached[id] = true
		case event == probe.Broken:
			violate(id, value)
		}
	}
	if match := crash.FindStringSubmatch(stderr); match != nil {
		if line, _ := strconv.Atoi(match[1]); 0 < line && line <= len(p.Claims) && p.Claims[line-1].IsProved() {
			violate(line-1, "false")
		}
	}
	for id, c := range p.Claims {
		if c.Kind == claim.Open {
			continue
		}
		if counts[c.Kind].Asserted++; reached[id] {
			counts[c.Kind].Reached++
		}
	}
	return counts, violations, nil
}

func happened(c *claim.Claim, value string) string {
	switch {
	case c.Kind == claim.Wraps:
		return "it did not"
	case c.Kind == claim.Laps:
		return "it began lap " + value
	case !c.IsCheck():
		return "it was " + value
	}
	return map[string]string{
		"true": "it passed", "false": "it panicked", "returned": "the run ended with no range panic", "halted": "the call ended the run with no range panic",
		"unreproduced": "its witness did not make it panic",
	}[value]
}
