package a

import "sync"

func neverAssigned() int {
	var x int
	return x + 1 // want `^x is always 0 here: line 6 declares x without a value, and nothing ever sets it$`
}

func channels(n int) {
	var out, done, in, off chan int
	switch n {
	case 0:
		out <- 1 // want `out is always nil here: .* it is sent on`
	case 1:
		close(done) // want `it is closed`
	case 2:
		<-in // want `it is received from`
	}
	select {
	case v := <-off:
		off <- v // want `it is sent on`
	default:
	}
}

func switchedOff(tick chan int) {
	var off chan int
	select {
	case off <- 1:
	case <-off:
	case <-tick:
	}
}

func fill(counts map[string]int, words []string) {
	for _, word := range words {
		counts[word]++
	}
}

func fillIfThere(counts map[string]int) {
	if counts != nil {
		counts["x"]++
	}
}

func passedOn(words []string) {
	var counts map[string]int
	fillIfThere(counts)
	fill(counts, words) // want `an entry is stored in it in fill`
}

func lockOfNothing() {
	var group *sync.WaitGroup
	group.Add(1) // want `it is dereferenced in Add`
}

func readByClosure(run func(func())) {
	var seen map[int]bool
	var hook func()
	run(func() {
		if hook != nil {
			hook()
		}
		seen[1] = true // want `^seen is always nil here: line 60 declares`
	})
}

func setBesideClosure(run func(func())) {
	var seen map[int]bool
	mark := func() { seen[1] = true }
	seen = map[int]bool{}
	run(mark)
}

func OnePath(strict bool) {
	var tags map[string]int
	if strict {
		tags = map[string]int{}
	}
	tags["seen"] = 1 // want `^tags can still be nil when an entry is stored in it: the assignment at line 80 does not run on every path$`
}

func NoDefault(name string, up, down func()) {
	var move func()
	switch name {
	case "up":
		move = up
	case "down":
		move = down
	}
	move() // want `move can still be nil when it is called`
}

func GoesOnAfterError(open func() (*size, error), warn func(error)) int {
	var s *size
	if opened, err := open(); err != nil {
		warn(err)
	} else {
		s = opened
	}
	return s.width // want `s can still be nil`
}

func ShadowOnOnePath(cached func() bool, load func() *size) int {
	var s *size
	if cached() {
		s := load()
		s.width++
	} else {
		s = new(size)
	}
	return s.width // want `the := at line 109 declares another s$`
}

func alwaysStrict(strict bool) {
	var tags map[string]int
	if strict {
		tags = map[string]int{}
	}
	tags["seen"] = 1
}

func Strict() { alwaysStrict(true) }

func SameTestTwice(strict bool) {
	var tags map[string]int
	if strict {
		tags = map[string]int{}
	}
	if strict {
		tags["seen"] = 1
	}
}

type direction int

func EveryCase(d direction, up, down func()) {
	var move func()
	switch d {
	case 0:
		move = up
	case 1:
		move = down
	}
	move()
}

func Vetted(name string, check func(string) error, up func()) {
	if check(name) != nil {
		return
	}
	var move func()
	if name == "up" {
		move = up
	}
	move()
}

func Searched(all []*size) int {
	var widest *size
	for _, s := range all {
		if s.width > 0 {
			widest = s
		}
	}
	return widest.width
}

func Recovered(strict bool) {
	defer func() { _ = recover() }()
	var tags map[string]int
	if strict {
		tags = map[string]int{}
	}
	tags["seen"] = 1
}

func errorInShadow(fresh bool, open func() (int, error), send func(int) error) error {
	_, err := open()
	if fresh {
		n, err := open()
		if err != nil {
			return err
		}
		err = send(n)
	}
	return err // want `^err misses the value that line 187 assigns: the := at line 183 declares another err$`
}

func errorHandledInShadow(fresh bool, open func() (int, error), send func(int) error) error {
	_, err := open()
	if fresh {
		n, err := open()
		if err = send(n); err != nil {
			return err
		}
	}
	return err
}

type Options struct{ Team string }

func TestedAgainLater(opts *Options, refresh func(), find func() *size) int {
	var s *size
	if opts.Team == "" {
		s = find()
	}
	refresh()
	if opts.Team == "" {
		return s.width
	}
	return 0
}

func listInShadow(over int, all func() []int, more []int) []int {
	var dropped []int
	if over > 0 {
		dropped := all()
		dropped = dropped[:min(over, len(dropped))]
	}
	dropped = append(dropped, more...) // want `^dropped misses the value`
	return dropped
}

func LoopDecidedElsewhere(opts *Options, pending func(*Options) []int) {
	var waiting map[int]bool
	if opts.Team != "" {
		waiting = map[int]bool{}
	}
	for range 3 {
		for _, id := range pending(opts) {
			waiting[id] = true
		}
	}
}

func LoopOverArgument(opts *Options, ids []int) {
	var waiting map[int]bool
	if opts.Team != "" {
		waiting = map[int]bool{}
	}
	for _, id := range ids {
		waiting[id] = true // want `waiting can still be nil`
	}
}
