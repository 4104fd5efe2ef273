// Package bounds defines an Analyzer that reports out-of-range operations.
//
// # Analyzer bounds
//
// bounds: report indices, slice bounds, sizes and shift counts that are out of range
//
// It covers index and slice expressions, conversions of a slice to an array,
// sizes given to make, shift counts, and calls that break a precondition of
// their callee. A finding names the failing values and the line that lets
// them through:
//
//	for day := 0; day <= len(rainfall); day++ {
//		total += rainfall[day] // out of range when day == len(rainfall)
//	}
//
// By default there must be evidence for the bad value. Either the code admits
// it, through a guard, a loop bound, an assignment or an edge result such as
// the -1 of strings.Index, or outside input chooses it. Any other unguarded
// s[0] is reported only with -level=possible.
package bounds
