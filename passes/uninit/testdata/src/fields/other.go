//go:build ignore

package fields

func init() { elsewhere = map[string]int{} }
