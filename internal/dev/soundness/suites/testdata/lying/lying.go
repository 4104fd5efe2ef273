// Package lying breaks an assumption: its test makes a []byte alias an int.
package lying

func Lookup(p *int, bytes []byte, table []int) int {
	if len(table) == 0 {
		return 0
	}
	*p = 0
	bytes[0] = 9
	i := *p
	return table[i]
}
