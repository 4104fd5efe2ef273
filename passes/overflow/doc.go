// Package overflow defines an Analyzer that reports integers that wrap by mistake.
//
// # Analyzer overflow
//
// overflow: report arithmetic and conversions that wrap around by mistake
//
// It reports an operation that always wraps, or that wraps for a value which
// the function's own guard or loop admits:
//
//	if len(name) > 256 {
//		return errTooLong
//	}
//	header[0] = byte(len(name)) // 256 becomes 0
//
// It also reports a shift that discards every bit and, with -level=possible,
// a conversion narrower than the bit size that a number was parsed with. It
// leaves alone hashes, checksums, masks, splitting a value into bytes, changes
// of sign alone, and results that are tested for wrapping afterwards.
package overflow
