// Package growth holds the benchmark of how the analysis scales, and the test that it stays exact as inputs grow.
package growth
