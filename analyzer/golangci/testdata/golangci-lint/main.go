// Golangci-lint with the rangevet plugin: what `golangci-lint custom` builds,
// without the clone. It is a module of its own to keep golangci-lint's
// requirements out of rangevet's.
package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"

	_ "github.com/rangevet/rangevet/analyzer/golangci"
)

func main() {
	// With any other version, the result cache would ignore a changed plugin.
	info := commands.BuildInfo{Version: "(devel)", GoVersion: runtime.Version()}
	if err := commands.Execute(info); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(exitcodes.Failure)
	}
}
