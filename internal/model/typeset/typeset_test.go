package typeset_test

import (
	"fmt"
	"go/types"
	"testing"

	"github.com/rangevet/rangevet/internal/dev/enginetest"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

func TestOf(t *testing.T) {
	for constraint, want := range map[string]string{
		"any":           "[]",
		"comparable":    "[]",
		"~int | string": "[int string]",
		"interface{ ~int | ~string; ~string | ~bool }":             "[string]",
		"interface{ Small | ~bool; ~int8 }":                        "[int8]",
		"interface{ Small | bool; int8 | bool }":                   "[bool]",
		"interface{ comparable; ~uint | ~[]int }":                  "[uint]",
		"interface{ M(); interface{ ~int8 } | any; ~int8 | ~int }": "[int8 int]",
	} {
		src := enginetest.Check(t, "amd64", "package p\ntype Small int8\nfunc F[T "+constraint+"]() {}")
		param := src.Types.Scope().Lookup("F").Type().(*types.Signature).TypeParams().At(0)
		if got := fmt.Sprint(typeset.Of(param)); got != want {
			t.Errorf("%s: got %s, want %s", constraint, got, want)
		}
	}
}
