package generate

import (
	"fmt"
	"regexp"
	"strings"
)

// The templates of a scene are Go with these marks:
//
//	$name       the text of a hole, or ${name} before a letter
//	@name       a name that no other unit has, since a type or a field is spoilt for all that share it
//	‹a¦b¦c›     any one of these
//	«a¦b¦c»     a in right code, and any one of the others for the flaw
//
// What follows an empty line in the template of a hole is declared in the package.
var (
	nameMark   = regexp.MustCompile(`[$@][A-Za-z]+|\$\{[A-Za-z]+\}`)
	choiceMark = regexp.MustCompile(`[‹«][^‹›«»]*[›»]`)
)

// choose makes the choices of a template, from the innermost out.
func (s *scene) choose(template string, flawed bool) string {
	for strings.Contains(template, "¦") {
		chosen := choiceMark.ReplaceAllStringFunc(template, func(mark string) string {
			choices := strings.Split(strings.Trim(mark, "‹›«»"), "¦")
			switch {
			case strings.HasPrefix(mark, "‹"):
			case len(choices) < 2:
				panic("no flawed form in " + mark)
			case flawed:
				choices = choices[1:]
			default:
				choices = choices[:1]
			}
			return pick(s.generator, choices...)
		})
		if chosen == template {
			panic("unbalanced marks in " + template)
		}
		template = chosen
	}
	return template
}

// fill gives a hole the right form of one of the templates, unless the twist has filled it.
func (s *scene) fill(hole string, templates ...string) {
	if _, filled := s.holes[hole]; !filled {
		s.put(hole, s.choose(pick(s.generator, templates...), false))
	}
}

func (s *scene) put(hole, text string) {
	text, declarations, found := strings.Cut(text, "\n\n")
	if s.holes[hole] = text; found {
		s.pending = append(s.pending, declarations)
	}
}

// require adds declarations to the package.
func (s *scene) require(template string) { s.pending = append(s.pending, s.choose(template, false)) }

// offer adds declarations to the package if the scene comes to use @name.
func (s *scene) offer(name, template string) { s.offered[name] = s.choose(template, false) }

// expand replaces the holes and names of a text whose choices are made.
func (s *scene) expand(text string) string {
	return nameMark.ReplaceAllStringFunc(text, func(mark string) string {
		name := strings.Trim(mark[1:], "{}")
		if mark[0] == '$' {
			content, ok := s.holes[name]
			if !ok {
				panic("nothing fills " + mark)
			}
			return s.expand(content)
		}
		if declarations, ok := s.offered[name]; ok {
			delete(s.offered, name)
			s.pending = append(s.pending, declarations)
		}
		return fmt.Sprintf("%s_%d", name, s.seed)
	})
}
