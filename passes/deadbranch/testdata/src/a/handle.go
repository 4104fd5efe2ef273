//go:build !signedhandles

package a

type handle uint32
