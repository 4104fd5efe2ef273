package possible

import (
	"errors"
	"io"
	"path"
	"strings"
)

var errRange = errors.New("out of range")

func spareClamp(volume uint8) int {
	bars := int(volume) / 32
	if bars > 8 { // want `is always`
		bars = 8
	}
	return bars
}

func spareClampByReturn(n int) int {
	if n = min(n, 50); n > 64 { // want `is always`
		return 64
	}
	return n
}

func spareGuard(seats int) int {
	if seats < 1 {
		return 0
	}
	if seats > 0 { // want `is always`
		seats--
	}
	return seats
}

func guardAfterMask(n uint8, pad func(uint8)) {
	if rest := n & 7; rest < 8 { // want `is always`
		pad(rest)
	}
}

func guardThenGiveUp(s string) string {
	s += "."
	if len(s) > 0 { // want `is always`
		return s[:1]
	}
	return ""
}

func secondBailOut(frame []byte, log func(string)) ([]byte, error) {
	if len(frame) < 6 {
		return nil, io.ErrUnexpectedEOF
	}
	body := frame[2:]
	if len(body) < 2 { // want `is always`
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
	if n < 0 { // want `is always`
		return errors.New("still negative")
	}
	return nil
}

func swallowedToNoEffect(age int) string {
	switch {
	case age < 18:
		return "minor"
	case age < 3: // want `is always`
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
	if n < 4 { // want `is always`
		*retries++
	}
}

func emptyResult(name string) string {
	base := path.Clean(name)
	if base == "" { // want `is always`
		return "index"
	}
	return base
}

func guardedFirstPart(s string, use func(string)) {
	if parts := strings.Split(s, ":"); len(parts) > 0 { // want `is always`
		use(parts[0])
	}
}

func splitOfSomething(s string) []string {
	if s == "" {
		return nil
	}
	parts := strings.Split(s, ":")
	if len(parts) == 0 { // want `is always`
		return nil
	}
	return parts
}

func guardedIndex(names []string, use func(string)) {
	for i := range names {
		if i < len(names) { // want `is always`
			use(names[i])
		}
	}
}

func fixedSize() ([]byte, error) {
	key := make([]byte, 32)
	if len(key) < 16 { // want `is always`
		return nil, errRange
	}
	return key, nil
}

func firstLine(s string) string {
	if lines := strings.Split(s, "\n"); len(lines) > 0 { // want `is always`
		return lines[0]
	}
	return ""
}

func verb(line string, errEmpty error) (string, error) {
	words := strings.Split(line, " ")
	if len(words) == 0 { // want `len\(words\) == 0 is always false`
		return "", errEmpty
	}
	return words[0], nil
}

func fallback(failed bool) (out []byte) {
	if failed {
		if len(out) == 0 { // want `len\(out\) == 0 is always true`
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
	case 7: // want `always false`
	case 8:
		show(kind)
	}
}
