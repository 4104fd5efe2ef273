// Package layering holds the tests that keep the module's layout as CONTRIBUTING.md describes it.
package layering
