package a

import (
	"errors"
	"math/rand"
	"strings"
)

func setsSomethingElse(volume uint8) (bars int, loud bool) {
	bars = int(volume) / 32
	if bars > 8 { // want `is always false`
		loud = true
	}
	return bars, loud
}

func hasAnotherArm(seats int, waiting *int) int {
	if seats < 1 {
		return 0
	}
	if seats > 0 { // want `is always true`
		seats--
	} else {
		*waiting++
	}
	return seats
}

func answersOtherwise(grams int) string {
	if grams > 20 {
		return "letter"
	}
	if grams > 2000 { // want `is always false`
		return "parcel"
	}
	return "card"
}

func cutsOffTheRest(s string, fallback func() string) string {
	s += "."
	if len(s) > 0 { // want `is always true`
		return s[:1]
	}
	return fallback()
}

func oneValue(digit byte) error {
	if digit < '0' || digit > '9' {
		return nil
	}
	if digit == '-' { // want `is always false`
		return errRange
	}
	return nil
}

func neverRolled() bool {
	if rand.Intn(6) == 6 { // want `is always false`
		return false
	}
	return true
}

type serial uint16

func alreadyNarrow(n serial) error {
	if n != serial(uint16(n)) { // want `is always false`
		return errRange
	}
	return nil
}

func beyondItsType(b byte) error {
	if int(b) > 300 { // want `is always false`
		return errRange
	}
	return nil
}

func resetEachPass(steps []func() bool) error {
	for _, step := range steps {
		failures := 0
		if !step() {
			failures++
		}
		if failures > 2 { // want `is always false`
			return errRange
		}
	}
	return nil
}

func clampOfNothing(total uint8, most uint16) int {
	spare := int(total) / 256
	if spare > int(most) { // want `is always false`
		spare = int(most)
	}
	return spare
}

func copiedInARun(rows, columns, depth int) error {
	if rows < 1 {
		return errRange
	}
	if columns < 1 {
		return errRange
	}
	if rows < 1 { // want `is always false`
		return errors.New("no depth")
	}
	return nil
}

func copiedAfterNewValue(lookup func(string) string) string {
	user := lookup("user")
	if user == "" {
		return ""
	}
	host := lookup("host")
	if user == "" { // want `is always false`
		return ""
	}
	return user + "@" + host
}

func separator(names []string, write func(string)) {
	for i, name := range names {
		write(name)
		if i < len(names) { // want `is always true`
			write(", ")
		}
	}
}

func lastAttempt(attempts int, try func() error) error {
	for n := 0; n < attempts; n++ {
		err := try()
		if n >= attempts { // want `is always false`
			return err
		}
	}
	return nil
}

func splitOfAnything(s string) []string {
	parts := strings.Split(s, ":")
	if len(parts) == 0 { // want `is always false`
		return nil
	}
	return parts
}

func shiftedSearch(s string) string {
	after := strings.IndexByte(s, '=') + 1
	if after < 0 { // want `is always false`
		return ""
	}
	return s[after:]
}

func anyUnsigned[T ~uint8 | ~uint16](n T) error {
	if n < 0 { // want `is always false`
		return errRange
	}
	return nil
}

func extension(name string) string {
	if dot := strings.LastIndex(name, "."); dot >= -1 { // want `dot >= -1 is always true`
		return name[dot+1:]
	}
	return ""
}

func lastOfFew(codes []int, use func(int)) {
	n := min(len(codes), 100)
	for i := 0; i < n; i++ {
		if i == n-1 {
			if n-i < 100 { // want `n-i < 100 is always true`
				use(i)
			}
		}
	}
}
