package probe

import "embed"

// Source is the rest of this package, for an overlay to add to a build.
//
//go:embed loop.go probe.go run.go
var Source embed.FS
