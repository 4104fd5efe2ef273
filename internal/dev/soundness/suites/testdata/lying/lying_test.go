package lying

import (
	"testing"
	"unsafe"
)

func Test(t *testing.T) {
	p := new(int)
	Lookup(p, unsafe.Slice((*byte)(unsafe.Pointer(p)), 1), []int{1})
}
