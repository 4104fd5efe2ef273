package odd

import "testing"

func Test(t *testing.T) {
	if n, _ := new(Counter).Late(); n != 2 {
		t.Error("Late:", n)
	}
	if new(Counter).Rows(7) != 2 || Shifts(8, 2) != 6 || !Flags(true, 0) || Flags(false, 1) {
		t.Error("a result changed")
	}
}
