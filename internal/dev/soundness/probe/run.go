package probe

import "runtime"

// Stop is the value of a panic that a program raises on purpose.
const Stop = "stop"

// Recovered takes the result of recover, and blames each panic on the stack on the check that raised it.
func Recovered(value any) any {
	if value != nil {
		unwind(value == Stop)
	}
	return value
}

// Recovering is deferred along with recover itself, whose result is then out of reach.
func Recovering() { unwind(false) }

// unwind reads the stack of a deferred call. With halted, the latest event is a Goexit or a panic with Stop.
func unwind(halted bool) {
	callers := make([]uintptr, 64)
	depth := runtime.Callers(2, callers)
	frames := runtime.CallersFrames(callers[:depth])
	// Below gopanic lie the runtime's helpers, and then the code that called them.
	var inRuntime bool
	var helper string
	var events int
	var sites []int
	for more := !run.exhausted; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		id, atSite := frame.Line-1, hasSuffix(frame.File, SiteFile)
		if events > 0 && atSite {
			sites = append(sites, id)
		}
		switch {
		case frame.Function == "runtime.gopanic" || frame.Function == "runtime.Goexit":
			events, inRuntime, helper = events+1, true, ""
		case !inRuntime:
		case hasPrefix(frame.Function, "runtime."):
			if helper == "" {
				helper = frame.Function
			}
		default:
			if inRuntime = false; isRangePanic(helper) && atSite {
				Outcome(id, false)
			} else if isRangePanic(helper) && run.source != "" && hasSuffix(frame.File, run.source) {
				run.broke = true
				println(Prefix, Unplaced, 0, frame.Line)
			}
		}
	}
	// A deferred call may have halted a run that was panicking already.
	halted = halted && events == 1 && depth < len(callers)
	run.panicked = run.panicked || run.exhausted || events > 0 && !halted
	for _, id := range sites {
		run.reproduced = run.reproduced || id == run.expected
		if c := active(id); c != nil && c.NoHalt && c.contradicted(id, halted && !run.panicked) {
			println(Prefix, Broken, id, "halted")
		}
	}
}

func isRangePanic(helper string) bool {
	for _, prefix := range [...]string{"panicBounds", "goPanic", "panicdivide", "panicshift", "panicmakeslice", "makeslice", "makechan"} {
		if hasPrefix(helper, "runtime."+prefix) {
			return true
		}
	}
	return false
}

func hasPrefix(s, prefix string) bool { return len(s) >= len(prefix) && s[:len(prefix)] == prefix }

func hasSuffix(s, suffix string) bool {
	return len(s) >= len(suffix) && s[len(s)-len(suffix):] == suffix
}

// None stands for no claim.
const None = -1

// A Run describes one call under [Run.Do].
type Run struct {
	// Fuel is the number of calls of Tick after which the run is cut short.
	Fuel int
	// Expected is the claim whose check must panic, or None.
	Expected int
	// Source is the file in which each range panic must come from a known check.
	Source string
}

type progress struct {
	source                                 string
	fuel, expected, doomed                 int
	exhausted, panicked, reproduced, broke bool
}

var run = progress{expected: None}

// Tick ends a run that has used up its fuel.
func Tick() {
	if run.fuel--; run.fuel < 0 && Claims != nil {
		run.exhausted = true
		panic("out of fuel")
	}
}

// Do calls f, which may panic or call Goexit, and reports whether that broke a claim for the first time.
func (r Run) Do(f func()) (broke bool) {
	run = progress{source: r.Source, fuel: r.Fuel, expected: r.Expected, doomed: None}
	// A goroutine of its own lets Goexit stand in for the end of the process.
	done := make(chan struct{})
	go func() {
		returned := false
		defer func() {
			if Recovered(recover()) == nil && !returned {
				unwind(true)
			}
			close(done)
		}()
		f()
		returned = true
	}()
	<-done
	if id := run.doomed; id != None && !run.panicked && Claims[id].contradicted(id, true) {
		println(Prefix, Broken, id, "returned")
	}
	if id := r.Expected; id != None && !run.exhausted && !run.reproduced {
		println(Prefix, Broken, id, "unreproduced")
		return true
	}
	return run.broke
}
