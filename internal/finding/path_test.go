package finding

import "testing"

func TestURIs(t *testing.T) {
	for _, test := range []struct {
		uri           string
		windows       bool
		path          string
		ok, canonical bool
	}{
		{"file:///a%20b/c.go", false, "/a b/c.go", true, true},
		{"file://localhost/a/../c.go", false, "/c.go", true, false},
		{"file:/c.go", false, "/c.go", true, false},
		{"file://server/share/c.go", false, "//server/share/c.go", false, true},
		{"file://server/share/c.go", true, "//server/share/c.go", true, true},
		{"file:////server/share/c.go", true, "//server/share/c.go", true, false},
		{"file://wsl%24/Debian/c.go", true, "//wsl$/Debian/c.go", true, false},
		{"file:///c%3A/a/c.go", true, "C:/a/c.go", true, false},
		{"file:///C:/a/c.go", true, "C:/a/c.go", true, true},
		{"file:///a%zz.go", false, "", false, false},
		{"untitled:1", false, "", false, false},
	} {
		if got, ok := pathOf(test.uri, test.windows); got != test.path || ok != test.ok {
			t.Errorf("pathOf(%s, %v) = %q, %v, want %q, %v", test.uri, test.windows, got, ok, test.path, test.ok)
		}
		if got := uriOf(test.path); test.canonical && got != test.uri {
			t.Errorf("uriOf(%s) = %s, want %s", test.path, got, test.uri)
		}
	}
}
