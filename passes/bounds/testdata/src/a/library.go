package a

import (
	"bufio"
	"io"
	"net/netip"
)

func InitialsOfWords(r io.Reader) (initials []byte) {
	words := bufio.NewScanner(r)
	words.Split(bufio.ScanWords)
	for words.Scan() {
		initials = append(initials, words.Text()[0])
	}
	return initials
}

func InitialsOfLines(r io.Reader) (initials []byte) {
	lines := bufio.NewScanner(r)
	for lines.Scan() {
		initials = append(initials, lines.Text()[0]) // want `the line is blank`
	}
	return initials
}

// The table says that Bits may be -1, and the summaries that IsValid rules that out.
func Mask(p netip.Prefix) uint64 {
	if !p.IsValid() {
		return 0
	}
	return 1 << p.Bits()
}
