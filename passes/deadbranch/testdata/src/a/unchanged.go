package a

import "errors"

func fixedNumber(show func()) {
	x := 5
	if x > 10 { // want `^x > 10 is always false, as x is always 5: nothing changes it after line 6$`
		show()
	}
}

func neverCounted(names []string, show func()) error {
	faults := 0
	for _, name := range names {
		if name == "" {
			show()
		}
	}
	if faults > 0 { // want `faults is always 0: nothing changes it after line 13$`
		return errors.New("invalid")
	}
	return nil
}

func neverCountedAlternative(strict bool, show func()) {
	var faults int
	if strict || faults > 0 { // want `^faults > 0 is always false`
		show()
	}
}

func neverSwitchedOff(names []string, show, commit func()) {
	valid := true
	for range names {
		show()
	}
	if valid { // want `^valid is always true: nothing changes it after line 33$`
		commit()
	}
}

func switchedOnAtOnce(work func()) {
	disabled := true
	if !disabled {
		work()
	}
}

func setInShadow(names []string, use func(bool)) int {
	found := false
	for _, name := range names {
		found := name == "x"
		use(found)
	}
	if found { // want `^found is always false: the := at line 52 declares another found$`
		return 1
	}
	return 0
}

func readByClosure(work func() error, undo func()) error {
	failed := false
	defer func() {
		if failed { // want `nothing changes it after line 62$`
			undo()
		}
	}()
	return work()
}

func setAfterClosure(work func() error, undo func()) {
	failed := false
	defer func() {
		if failed {
			undo()
		}
	}()
	failed = work() != nil
}

func retriesForEver(try func() bool) {
	attempts := 0
	for attempts < 3 { // want `attempts is always 0`
		if try() {
			return
		}
	}
}

func runsUntilBreak(step func() bool) {
	running := true
	for running {
		if step() {
			break
		}
	}
}

func flagResetEachPass(rows []string) error {
	for _, row := range rows {
		seen := false
		if row == "head" {
			if seen { // want `^seen is always false: seen still has its value from line 101$`
				return errRange
			}
			seen = true
		}
	}
	return nil
}

func flagSetOnTheOnlyWayOut(next func() int) error {
	ended := false
	for {
		if next() == 0 {
			ended = true
			break
		}
	}
	if !ended {
		return errRange
	}
	return nil
}

func markedOnlyOnTheWayOut(keys []int, load func(int) error) error {
	broken := map[int]bool{}
	for _, key := range keys {
		if broken[key] { // want `nothing that is stored in the map gets here`
			continue
		}
		if err := load(key); err != nil {
			broken[key] = true
			return err
		}
	}
	return nil
}

const tracing, depth = false, 2

func switches(show func(), run func(func())) {
	if tracing {
		show()
	}
	if false && depth > 1 {
		show()
	}
	verbose, level := tracing, depth
	if verbose || level > 5 {
		show()
	}
	traced := tracing
	run(func() {
		if traced {
			show()
		}
	})
}

func setThroughPointer(scan func(*int), show func()) {
	n := 0
	scan(&n)
	if n > 0 {
		show()
	}
}

func firstError(closers []func() error) (err error) {
	for _, c := range closers {
		if closeErr := c(); closeErr != nil && err != nil { // want `is always false: only the code that this test guards would change err$`
			err = closeErr
		}
	}
	return err
}

const ratio = 0.5

func neverSummed(weights []float64, show func()) {
	total, share := 0.0, ratio
	for range weights {
		show()
	}
	if total > 1 { // want `total is always 0.0`
		show()
	}
	if share > 1 {
		show()
	}
}

func testedAheadOfItsTime(write func(string), more func() bool) {
	started := false
	if started {
		write(",")
	}
	write("first")
	if started = more(); started {
		write("next")
	}
}

func setOnlyOnTheWayOut(names []string) error {
	found := false
	for _, name := range names {
		if name == "x" {
			found = true
			return nil
		}
	}
	if found { // want `found still has its value`
		return errRange
	}
	return nil
}

func combinations(split, hasStaged bool, show func(string)) {
	staged := !split && hasStaged
	if staged {
		show("staged")
	}
	if split {
		if staged {
			show("both")
		}
	}
}

func flagTestedAgain(done bool, show func(string)) {
	if !done {
		show("working")
		if done { // want `is always false`
			show("done")
		}
	}
}

func givesUpInTwoWays(n uint8, terse bool) error {
	if n %= 4; n > 5 {
		if terse {
			return errRange
		}
		return errors.New("too large")
	}
	return nil
}

// A return statement sets the result before the deferred call reads it.
func setByReturn(a, b uint) (left uint) {
	defer func() {
		if left < 0 { // want `^left < 0 is always false: left has type uint, which is never negative$`
			println("short")
		}
	}()
	return a - b
}

func clampedAfterReturn(a, b uint) (left uint) {
	defer func() {
		if left < 0 { // want `^left < 0 is always false: left has type uint, which is never negative$`
			left = 1
		}
	}()
	return a - b
}

// The closure's return sets only its own result.
func setByNoReturn(each func(func() int)) (faults int) {
	each(func() int {
		if faults > 0 { // want `faults is always 0: nothing changes it after line \d+$`
			return 1
		}
		return 0
	})
	return
}

func setByElement[A ~[2]uint](n uint) {
	var pair A
	pair[0] = n
	if pair[0] < 0 { // want `^pair\[0\] < 0 is always false: pair\[0\] has type uint, which is never negative$`
		println("short")
	}
}
