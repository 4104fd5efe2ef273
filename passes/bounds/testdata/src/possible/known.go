package possible

import (
	"flag"
	"os"
)

// A run respects what every constructor makes sure of.
type Deck struct{ cards []int }

func NewDeck() *Deck { return &Deck{make([]int, 52)} }

func (d *Deck) Last() int   { return d.cards[51] }
func (d *Deck) Beyond() int { return d.cards[52] } // want `d.cards\[52\] is out of range`

func Program() []string { return append(os.Args[1:], os.Args[0]) }

func Operand(log func()) string {
	if flag.NArg() < 1 || len(os.Args) < 3 {
		return ""
	}
	log()
	return flag.Args()[0] + os.Args[2]
}

func Unguarded() string { return os.Args[1] } // want `os.Args\[1\] is out of range`
