package a

import (
	"encoding/binary"
	"example.com/settings"
	"strings"
)

func firstPane() string {
	layout, err := settings.Load("layout.json")
	if err != nil {
		return ""
	}
	return layout.Panes[0] // want `^layout.Panes\[0\] is out of range when len\(layout.Panes\) == 0: layout.Panes comes from settings.Load at line 10$`
}

func margin(layout *settings.Layout) string {
	return strings.Repeat(" ", layout.Indent) // want `layout.Indent comes from a setting that nothing checks$`
}

func theme() string {
	text, _ := settings.Read("theme")
	return strings.Split(settings.Clean(text), "=")[1] // want `has no "="`
}

func load() string {
	text, _ := settings.Read("/proc/loadavg")
	return strings.Split(settings.Clean(text), " ")[1]
}

// One guard is missing for the header, and another for the body.
func Record(data []byte) (kind, flags byte, body []byte, err error) {
	kind = data[0] // want `^data\[0\] is out of range when len\(data\) == 0: Record takes data as input, and does not reject that$`
	flags = data[1]
	size := binary.BigEndian.Uint16(data[2:4])
	body = data[4:][:size] // want `comes from the input data of Record$`
	return kind, flags, body, nil
}
