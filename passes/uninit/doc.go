// Package uninit defines an Analyzer that reports variables used before they are set.
//
// # Analyzer uninit
//
// uninit: report variables that still hold their first zero where that was not meant
//
// It reports a read of a variable, named result or field that was declared
// without a value and is not set on any path, when something shows a mistake:
// the assignment went to a shadowing := or comes too late; the zero is a
// factor, divisor, size or loop bound; or it is a nil map being written or a
// nil function, pointer or channel being used.
//
//	var surcharge int
//	if express {
//		surcharge := 500 // declares another surcharge
//		log(surcharge)
//	}
//	return goods + surcharge // always 0
//
// A nil that panics is also reported if the caller can make the function skip
// its assignment, or if it is a field or package variable that nothing sets,
// a field that a constructor leaves out, a helper's unset result, or a map
// that only a decoder makes.
//
// Any other variable that is set on some paths only, or that is passed as a
// plain argument before it is set, is reported with -level=possible.
package uninit
