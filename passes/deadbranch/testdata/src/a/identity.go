package a

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"time"
)

type suit int

const (
	clubs suit = iota
	spades
	hearts
)

const trump = clubs

const (
	fast = "fast"
	slow = "slow"
)

const fewest, most = 1, 5

func eitherSuit(s suit) bool {
	if s != clubs || s != spades { // want `^s != clubs \|\| s != spades is always true: s != spades is tested only when s == clubs$`
		return true
	}
	return false
}

func importedEnumeration(day time.Weekday, mode fs.FileMode, rest func()) {
	if day == time.Saturday && day == time.Sunday { // want `is always false`
		rest()
	}
}

func neverAssignedSuit(red bool, play func()) {
	s := clubs
	if red {
		s = spades
	}
	if s == hearts { // want `is always false`
		play()
	}
}

func tunables(s suit, n int, play func()) {
	if s == trump && s == spades {
		play()
	}
	if n == fewest && n == most {
		play()
	}
}

func orderOfSuits(s suit, play func()) {
	if s > hearts && s < spades {
		play()
	}
}

func texts(mode string, run func()) {
	if mode != fast || mode != slow { // want `is always true`
		run()
	}
	if mode == "left" && mode == "down" { // want `is always false`
		run()
	}
}

func misspeltState(opens bool, run func()) {
	state := "shut"
	if opens {
		state = "open"
	}
	if state == "opne" { // want `no value of state that gets here gives another outcome`
		run()
	}
}

func textChanges(mode *string, run func()) {
	if *mode == fast {
		run()
		if *mode == slow {
			run()
		}
	}
}

var (
	errGone    = errors.New("gone")
	errMissing = errGone
	errHooked  = errors.New("hooked")
)

func hook(err error) { errHooked = err }

func sentinels(err error, fail func()) {
	if err != errGone || err != errRange { // want `is always true: err != errRange is tested only when err == errGone$`
		fail()
	}
	if err != io.EOF || err != fs.ErrNotExist { // want `is always true`
		fail()
	}
}

func sameErrorByTwoNames(err error, fail func()) {
	if err != errGone || err != errMissing {
		fail()
	}
	if err != os.ErrNotExist || err != fs.ErrNotExist {
		fail()
	}
	if err != errGone || err != errHooked {
		fail()
	}
}

func endTestedTooLate(read func() error) error {
	for {
		err := read()
		if err != nil {
			return err
		}
		if err == io.EOF { // want `^err == io.EOF is always false: err == nil since the test at line 126$`
			return nil
		}
	}
}

func wrappedTestedTooLate(read func() error) error {
	err := read()
	if err != nil {
		return err
	}
	if errors.Is(err, errGone) { // want `is always false`
		return nil
	}
	return read()
}

func mayWrapBoth(err error, fail func()) {
	if errors.Is(err, errGone) && errors.Is(err, errRange) {
		fail()
	}
	if err != errGone && errors.Is(err, errGone) {
		fail()
	}
}

func overruled(parse func(string) (bool, error), all []string, use func(string)) error {
	for _, s := range all {
		skip, err := parse(s)
		if err != nil || skip {
			return errRange
		}
		if skip { // want `is always false`
			continue
		}
		use(s)
	}
	return nil
}

const (
	opRead  = 1
	opWrite = 2
)

func countedByHand(op int, fail func()) {
	if op != opRead || op != opWrite { // want `is always true`
		fail()
	}
}

type timeout struct{}

func (timeout) Error() string { return "timeout" }

var errSlow, errLate error = timeout{}, timeout{}

func emptyStructs(err error, fail func()) {
	if err != errSlow || err != errGone { // want `is always true`
		fail()
	}
	if err != errSlow || err != errLate {
		fail()
	}
}

func absenceTestedTooLate(open, create func() error) error {
	err := open()
	if err != nil {
		return err
	}
	if os.IsNotExist(err) { // want `is always false`
		return create()
	}
	return nil
}
