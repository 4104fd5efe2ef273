package probe

import _ "embed"

// Source is the rest of this package, for an overlay to add to a build.
//
//go:embed probe.go
var Source string
