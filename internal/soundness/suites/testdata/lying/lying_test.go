package lying

import "testing"

func Test(t *testing.T) { Lookup(new(int), []int{1}) }
