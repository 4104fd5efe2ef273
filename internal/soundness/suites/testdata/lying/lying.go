// Package lying breaks an assumption: it writes an int through a []byte.
package lying

import "unsafe"

func Lookup(p *int, table []int) int {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(p)), unsafe.Sizeof(*p))
	if len(table) == 0 {
		return 0
	}
	*p = 0
	bytes[0] = 9
	i := *p
	return table[i]
}
