package a

import "strings"

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func provoked(s []int) bool { return panics(func() { _ = s[len(s)] }) }

func fixedInput(output string) string { return strings.Fields(output)[1] }

func mistaken(s []int) int { return s[len(s)] } // want `every time`
