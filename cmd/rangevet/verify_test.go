package main

import (
	"testing"

	"github.com/rangevet/rangevet/internal/dev/smttest"
	"github.com/rangevet/rangevet/internal/dev/testenv"
)

func TestVerify(t *testing.T) {
	smttest.Program(t, "z3")
	smttest.Program(t, "cvc5")
	const page = "../../docs/verify.md"
	runScripts(t, "testdata/verify", map[string][]byte{
		"frame.go":   testenv.CodeBlock(t, page, "package frame"),
		"frame.want": testenv.CodeBlock(t, page, "frame.go:4: frame.Payload can fail"),
	})
}
