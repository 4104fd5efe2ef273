// Code generated for a test. DO NOT EDIT.

package a

func generated(s []int) int { return s[len(s)] }
