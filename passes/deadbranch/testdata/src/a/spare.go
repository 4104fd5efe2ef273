// These are the precautions that ../possible/spare.go shows to be settled.

package a

import (
	"errors"
	"io"
	"path"
	"strings"
)

var errRange = errors.New("out of range")

func spareClamp(volume uint8) int {
	bars := int(volume) / 32
	if bars > 8 {
		bars = 8
	}
	return bars
}

func spareClampByReturn(n int) int {
	if n = min(n, 50); n > 64 {
		return 64
	}
	return n
}

func spareGuard(seats int) int {
	if seats < 1 {
		return 0
	}
	if seats > 0 {
		seats--
	}
	return seats
}

func guardAfterMask(n uint8, pad func(uint8)) {
	if rest := n & 7; rest < 8 {
		pad(rest)
	}
}

func guardThenGiveUp(s string) string {
	s += "."
	if len(s) > 0 {
		return s[:1]
	}
	return ""
}

func secondBailOut(frame []byte, log func(string)) ([]byte, error) {
	if len(frame) < 6 {
		return nil, io.ErrUnexpectedEOF
	}
	body := frame[2:]
	if len(body) < 2 {
		log("short body")
		return nil, errRange
	}
	return body, nil
}

func sameTestAgain(n int, work func()) error {
	if n < 0 {
		return errRange
	}
	work()
	if n < 0 {
		return errors.New("still negative")
	}
	return nil
}

func swallowedToNoEffect(age int) string {
	switch {
	case age < 18:
		return "minor"
	case age < 3:
		return "minor"
	case age > 66:
		return "senior"
	}
	return "adult"
}

func shortRead(r io.Reader, retries *int) {
	n, err := io.ReadFull(r, make([]byte, 4))
	if err != nil {
		return
	}
	if n < 4 {
		*retries++
	}
}

func emptyResult(name string) string {
	base := path.Clean(name)
	if base == "" {
		return "index"
	}
	return base
}

func guardedFirstPart(s string, use func(string)) {
	if parts := strings.Split(s, ":"); len(parts) > 0 {
		use(parts[0])
	}
}

func splitOfSomething(s string) []string {
	if s == "" {
		return nil
	}
	parts := strings.Split(s, ":")
	if len(parts) == 0 {
		return nil
	}
	return parts
}

func guardedIndex(names []string, use func(string)) {
	for i := range names {
		if i < len(names) {
			use(names[i])
		}
	}
}

func fixedSize() ([]byte, error) {
	key := make([]byte, 32)
	if len(key) < 16 {
		return nil, errRange
	}
	return key, nil
}

func firstLine(s string) string {
	if lines := strings.Split(s, "\n"); len(lines) > 0 {
		return lines[0]
	}
	return ""
}

func verb(line string, errEmpty error) (string, error) {
	words := strings.Split(line, " ")
	if len(words) == 0 {
		return "", errEmpty
	}
	return words[0], nil
}

func fallback(failed bool) (out []byte) {
	if failed {
		if len(out) == 0 {
			out = append(out, '?')
		}
	}
	return out
}

func listedForCompleteness(kind int, show func(int)) {
	if kind == 7 {
		return
	}
	switch kind {
	case 7:
	case 8:
		show(kind)
	}
}
