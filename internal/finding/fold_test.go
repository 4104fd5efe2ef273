package finding

import (
	"fmt"
	"slices"
	"testing"
)

func at(analyzer, level string, line, col, endCol int) Finding {
	return Finding{Place: Place{Source: Range{"a.go", line, col, line, endCol}}, Analyzer: analyzer, Level: level}
}

func because(effect, reason Finding) Finding {
	effect.Related = []Note{{Place: reason.Place}}
	return effect
}

func TestFold(t *testing.T) {
	wrap := at("overflow", Likely, 1, 5, 9)
	for name, test := range map[string]struct {
		findings []Finding
		want     []string
	}{
		"repeats": {
			[]Finding{at(Incomplete, "", 2, 1, 1), wrap, at(Incomplete, "", 2, 1, 1)},
			[]string{"overflow likely []", "incomplete  []"},
		},
		"cause inside effect": {
			[]Finding{at("divzero", Certain, 1, 1, 9), at("uninit", Likely, 1, 8, 9)},
			[]string{"uninit certain [divzero]"},
		},
		"cause named by effect": {
			[]Finding{wrap, because(at("bounds", Possible, 3, 1, 5), wrap)},
			[]string{"overflow likely [bounds]"},
		},
		"chain": {
			[]Finding{wrap, at("uninit", Likely, 1, 8, 9), because(at("bounds", Likely, 3, 1, 5), at("", "", 1, 5, 6))},
			[]string{"uninit likely [overflow bounds]"},
		},
		"useless guard": {
			[]Finding{at("deadbranch", Certain, 1, 1, 4), because(wrap, at("", "", 1, 1, 2))},
			[]string{"deadbranch certain [overflow]"},
		},
		"each explains the other": {
			[]Finding{at("deadbranch", Certain, 1, 1, 12), because(wrap, at("", "", 1, 1, 2))},
			[]string{"overflow certain [deadbranch]"},
		},
		"neighbours": {
			[]Finding{wrap, at("bounds", Likely, 1, 9, 12)},
			[]string{"overflow likely []", "bounds likely []"},
		},
		"two faults in one expression": {
			[]Finding{at("divzero", Likely, 1, 1, 9), at("bounds", Likely, 1, 1, 5)},
			[]string{"bounds likely []", "divzero likely []"},
		},
	} {
		var got []string
		for _, f := range Fold(test.findings) {
			got = append(got, fmt.Sprint(f.Analyzer, " ", f.Level, " ", f.Folded))
		}
		if !slices.Equal(got, test.want) {
			t.Errorf("%s: got %q, want %q", name, got, test.want)
		}
	}
}

func TestFoldWithSuppressed(t *testing.T) {
	cause, effect, other := at("uninit", Likely, 1, 8, 9), at("divzero", Certain, 1, 1, 9), at("bounds", Likely, 2, 1, 5)
	if got := Fold([]Finding{effect, other}, cause); len(got) != 1 || got[0].Analyzer != "bounds" {
		t.Errorf("a suppressed cause left %+v", got)
	}
	if got := Fold([]Finding{cause}, effect); len(got) != 1 || got[0].Level != Likely || len(got[0].Related) > 0 {
		t.Errorf("a suppressed effect left %+v", got)
	}
}

func TestForAuditPutsOutsideInputFirst(t *testing.T) {
	outside := []Note{{Message: OutsideInput + "os.Getenv"}}
	var order string
	for _, f := range ForAudit([]Finding{
		{Level: Possible, Message: "a"}, {Level: Likely, Message: "b"}, {Level: Possible, Message: "c", Related: outside}, {Level: Possible, Message: "d"},
	}) {
		order += f.Message
	}
	if order != "bcad" {
		t.Errorf("got %s, want bcad", order)
	}
}
