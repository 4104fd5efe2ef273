package smt

import (
	"bufio"
	"errors"
	"strings"

	"github.com/rangevet/rangevet/domains/num"
)

// A reply is an S-expression: an atom, or else a list.
type reply struct {
	atom string
	list []reply
}

// maxReply bounds what a solver that has gone wrong can make us hold.
const maxReply = 1 << 24

func readReply(r *bufio.Reader) (reply, error) {
	open := [][]reply{nil}
	var atom []byte
	quoted := false
	for range maxReply {
		c, err := r.ReadByte()
		if err != nil {
			return reply{}, err
		}
		quoted = quoted != (c == '"')
		if quoted || !strings.ContainsRune("() \t\r\n", rune(c)) {
			atom = append(atom, c)
			continue
		}
		top := len(open) - 1
		if len(atom) > 0 {
			open[top], atom = append(open[top], reply{atom: string(atom)}), atom[:0]
		}
		switch {
		case c == '(':
			open = append(open, nil)
		case c == ')' && top == 0:
			return reply{}, errors.New("unbalanced reply")
		case c == ')':
			open[top-1] = append(open[top-1], reply{list: open[top]})
			open = open[:top]
		}
		if len(open) == 1 && len(open[0]) > 0 {
			return open[0][0], nil
		}
	}
	return reply{}, errors.New("endless reply")
}

// summary returns the start of r, for a message.
func (r reply) summary() string {
	words := []string{r.atom}
	for _, item := range r.list {
		words = append(words, item.atom)
	}
	text := strings.Join(strings.Fields(strings.Join(words, " ")), " ")
	return text[:min(len(text), 120)]
}

// integer returns the value of a numeral or its negation, which is infinite if it is huge.
func (r reply) integer() (n num.Int, ok bool) {
	if len(r.list) == 2 && r.list[0].atom == "-" {
		n, ok = r.list[1].integer()
		return n.Neg(), ok
	}
	return parseNumeral(r.atom)
}

func parseNumeral(digits string) (n num.Int, ok bool) {
	for _, digit := range digits {
		if digit < '0' || digit > '9' {
			return n, false
		}
		n = n.Mul(num.Of(10)).Plus(int64(digit - '0'))
	}
	return n, digits != ""
}

func (r reply) boolean() (value, ok bool) {
	return Term(r.atom) == True, Term(r.atom) == True || Term(r.atom) == False
}
