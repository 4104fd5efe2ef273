package vettool

import (
	"flag"
	"fmt"
	"strings"
)

// A Job is what the driver asks of the tool. It travels as flags, which makes it
// part of go vet's cache key.
type Job struct {
	Analyzers  []string
	Everywhere bool // report on the standard library and other modules too
	Attempt    int  // only changes the cache key
}

// OverlayEnv names the variable that holds the driver's overlay file. A flag
// would put that file's temporary name in the cache key.
const OverlayEnv = "RANGEVET_OVERLAY"

// Flags returns j as flags for go vet.
func (j Job) Flags() []string {
	return []string{
		"-driver.analyzers=" + strings.Join(j.Analyzers, ","),
		fmt.Sprint("-driver.everywhere=", j.Everywhere),
		fmt.Sprint("-driver.attempt=", j.Attempt),
	}
}

func registerJob(flags *flag.FlagSet) *Job {
	const usage = "for the rangevet command only"
	j := new(Job)
	flags.Func("driver.analyzers", usage, func(names string) error {
		j.Analyzers = strings.Split(names, ",")
		return nil
	})
	flags.BoolVar(&j.Everywhere, "driver.everywhere", false, usage)
	flags.IntVar(&j.Attempt, "driver.attempt", 0, usage)
	return j
}
