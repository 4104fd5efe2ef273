// Package divzero defines an Analyzer that reports integer divisions by zero.
//
// # Analyzer divzero
//
// divzero: report integer divisions and remainders by zero
//
// By default the code itself must supply the zero, through a guard, an
// assignment or the result of a call:
//
//	count := 0
//	if seated {
//		count = len(tables)
//	}
//	table := guest % count // count is 0 unless seated
//
// Or else outside input must choose it, as with a setting that nothing checks.
// Any other unguarded divisor is reported only with -level=possible.
package divzero
