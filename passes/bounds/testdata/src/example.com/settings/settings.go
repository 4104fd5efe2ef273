package settings

import (
	"encoding/json"
	"os"
)

type Layout struct {
	Indent int
	Panes  []string
}

func Load(name string) (*Layout, error) {
	text, err := Read(name)
	if err != nil {
		return nil, err
	}
	layout := new(Layout)
	return layout, json.Unmarshal(text, layout)
}

func Read(name string) ([]byte, error) { return os.ReadFile(name) }

func Clean(text []byte) string { return string(text) }
