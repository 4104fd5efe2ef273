package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strings"
)

// A format is the choice that -format and its short form, -json, make.
type format struct {
	name    string
	allowed []string
	asJSON  bool
}

// registerFormat defines the flags, for text, JSON and the other formats named.
func registerFormat(flags *flag.FlagSet, jsonUsage string, others ...string) *format {
	f := &format{allowed: append([]string{"text", "json"}, others...)}
	flags.StringVar(&f.name, "format", "", f.choices()+" (default text)")
	flags.BoolVar(&f.asJSON, "json", false, jsonUsage)
	return f
}

func (f *format) choices() string {
	last := len(f.allowed) - 1
	return strings.Join(f.allowed[:last], ", ") + " or " + f.allowed[last]
}

// chosen returns the name of the format, once the flags are parsed.
func (f *format) chosen() (string, error) {
	switch {
	case f.name != "" && !slices.Contains(f.allowed, f.name):
		return "", fmt.Errorf("unknown format %q: want %s", f.name, f.choices())
	case f.asJSON && f.name != "" && f.name != "json":
		return "", errors.New("-json cannot be combined with -format=" + f.name)
	case f.asJSON:
		return "json", nil
	}
	return cmp.Or(f.name, "text"), nil
}
