package vettool

import (
	"encoding/json"
	"fmt"
	"os"

	"golang.org/x/tools/go/analysis/unitchecker"
)

// A config is the description of one package that go vet wrote to a temporary
// file.
type config struct {
	unitchecker.Config
	path string
}

func readConfig(path string) (*config, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	c := &config{path: path}
	if err := json.Unmarshal(data, &c.Config); err != nil {
		return nil, fmt.Errorf("%s is not a go vet configuration: %w", path, err)
	}
	return c, nil
}

// local reports whether the package is in the main module or the workspace.
func (c *config) local() bool {
	if c.Module != nil {
		return c.Module.Path != "" && c.Module.Version == ""
	}
	return c.ModulePath != "" && c.ModuleVersion == ""
}

// reportFindings makes unitchecker treat a dependency as if it had been asked for.
func (c *config) reportFindings() error {
	c.VetxOnly = false
	data, err := json.Marshal(c.Config)
	if err != nil {
		return err
	}
	return os.WriteFile(c.path, data, 0o666)
}
