package a

import (
	"fmt"
	"log"
	"strings"
)

func droppedError(send func() error) error {
	err := send()
	if err != nil {
		return err
	}
	if send(); err != nil { // want `^err != nil is always false: the result of send at line 14 does not go to err$`
		return err
	}
	return nil
}

func otherError(open func() (int, error)) (int, error) {
	a, err := open()
	if err != nil {
		log.Fatal(err)
	}
	b, failure := open()
	if err != nil { // want `does not go to err`
		log.Fatal(failure)
	}
	return a + b, nil
}

func otherFlag(ages map[string]int) int {
	a, ok := ages["a"]
	if !ok {
		return 0
	}
	b, found := ages["b"]
	if !ok { // want `is always false`
		return 0
	}
	_ = found
	return a + b
}

func otherPointer(find func(int) *int) int {
	a := find(1)
	if a == nil {
		return 0
	}
	b := find(2)
	if a == nil { // want `is always false`
		return 0
	}
	return *a + *b
}

func leftoverTest(send func() error) error {
	err := send()
	if err != nil {
		return err
	}
	fmt.Println("sent")
	if err != nil {
		return err
	}
	return nil
}

func madeIfMissing(counts *map[string]int) {
	*counts = nil
	if *counts == nil {
		*counts = map[string]int{}
	}
}

func sameSideTwice(width, height int) error {
	if width <= 0 || width <= 0 { // want `^width <= 0 is always false`
		return errRange
	}
	return nil
}

func emptyListMissed(list string, reset func()) {
	parts := strings.Split(list, ",")
	if len(parts) == 0 || parts[0] == "none" { // want `^len\(parts\) == 0 is always false`
		reset()
	}
}

func emptyListCaught(list string, reset func()) {
	parts := strings.Split(list, ",")
	if len(parts) == 0 || parts[0] == "" {
		reset()
	}
}

func everyCount(path string) string {
	switch parts := strings.Split(path, "//"); len(parts) {
	case 0:
		return ""
	case 1:
		return parts[0]
	default:
		return parts[1]
	}
}

// A known miss: in real code, the else of a test that is repeated word for word was never meant to run.
func repeatedWithElse(args []string) string {
	if len(args) < 2 {
		return ""
	}
	shell := "sh"
	if len(args) >= 2 {
		shell = args[1]
	} else {
		shell = strings.ToLower(args[0])
	}
	return shell
}

func onlyComplains(n uint8) {
	if n %= 4; n > 5 {
		log.Print("impossible")
	}
}

func afterAssertion(p *int, use func(int)) {
	if p != nil {
		panic("not supported")
	}
	use(0)
	if p != nil {
		use(*p)
	}
}

func handlesAnother(both func() (error, error), note func()) error {
	readErr, closeErr := both()
	if readErr != nil {
		return readErr
	}
	note()
	if readErr != nil { // want `is always false`
		return closeErr
	}
	return nil
}

func testedTwiceInARow(send func() error) error {
	err := send()
	if err != nil {
		return fmt.Errorf("send: %w", err)
	}
	if err != nil {
		return err
	}
	return nil
}

func leftoverOfResult(count func() int) (n int, err error) {
	n = count()
	if err != nil {
		return 0, err
	}
	return n, nil
}

func errorOfInit(encode func() (int, error), finish func(int) error) error {
	err := finish(0)
	if err != nil {
		return err
	}
	if n, err := encode(); err == nil {
		if err = finish(n); err != nil {
			return err
		}
	}
	if err != nil { // want `the result of encode at line \d+ does not go to err`
		return err
	}
	return nil
}

func pointerForError(job *int, reshape func() error) (err error) {
	if job == nil {
		return errRange
	}
	*job++
	err = reshape()
	if job == nil { // want `is always false`
		return errGone
	}
	return nil
}

func loggedInBetween(send func() error, note func(error)) error {
	err := send()
	if err != nil {
		return err
	}
	second := send()
	note(second)
	if err != nil { // want `does not go to err`
		return err
	}
	return nil
}
