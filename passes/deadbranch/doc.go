// Package deadbranch defines an Analyzer that reports conditions with only one outcome.
//
// # Analyzer deadbranch
//
// deadbranch: report conditions that are always true or always false
//
// It looks at the conditions of if, for and case, over integers, strings,
// flags, nil, enumerations and sentinel errors:
//
//	if units >= 10 {
//		percent = 5
//	} else if units >= 100 { // always false
//		percent = 15
//	}
//
// A verdict holds in every build: for both word sizes, for every type
// argument, and whatever the values of tunable constants. Assertions that only
// panic or exit, and the last arm of an exhaustive chain, are left alone.
// A spare precaution, such as a clamp or a bail-out that is never needed, and a
// redundant part of a condition are reported only with -level=possible.
package deadbranch
