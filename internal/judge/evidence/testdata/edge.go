package p

import (
	"bufio"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"time"
)

type Mail struct{ to string }

func (m *Mail) SetTo(to string) { m.to = to }

func (m *Mail) User() string {
	if at := strings.Index(m.to, "@"); at != 0 {
		return m.to[:at] // is:mistested-search
	}
	return ""
}

// The package has stored the text.
func (m *Mail) Host() string { return strings.Split(m.to, "@")[1] } // is:possible

func Host(to string) string { return strings.Split(to, "@")[1] } // is:common-edge

func checkVerb(line string) error {
	if strings.Fields(line)[0] != "GET" { // is:unreported-edge
		return errors.New("unknown verb")
	}
	return nil
}

func noun(line string) string { return strings.Split(line, " ")[1] } // is:possible

func Serve(next func() string) (string, error) { return noun(next()), checkVerb(next()) }

func Setting(name string) string {
	text, _ := os.ReadFile(name)
	return strings.Split(string(text), "=")[1] // is:common-edge
}

func hostPath(root string, rest ...string) string { return filepath.Join(root, filepath.Join(rest...)) }

func Uptime() string {
	text, _ := os.ReadFile(hostPath("/proc", "uptime"))
	return strings.Fields(string(text))[0] // is:possible
}

func Release() string {
	text, _ := exec.Command("uname", "-sr").Output()
	return strings.Fields(string(text))[1] // is:possible
}

// Reading a number out of one word says nothing of the next.
func Minutes(entry string) (int, string) {
	words := strings.Split(entry, " ")
	if len(words) < 2 {
		return 0, ""
	}
	day, err := strconv.Atoi(words[0])
	if err != nil {
		return 0, ""
	}
	return day, strings.Split(words[1], ":")[1] // is:common-edge
}

func Scheme(address string, isValid func(string) bool) string {
	if !isValid(address) {
		return ""
	}
	return address[:strings.Index(address, ":")] // is:possible
}

func Format(name string) string {
	if strings.HasPrefix(name, "img") {
		return filepath.Ext(name)[1:] // is:common-edge
	}
	return ""
}

type Route string

func (r Route) Validate() error { return nil }

func Destination(r Route) string { return strings.Split(string(r), ">")[1] } // is:possible

var price = regexp.MustCompile(`(\d+)p`)

func Pence(label string) string { return price.FindStringSubmatch(label)[1] } // is:other-edge

func Name(t time.Time, names *[12]string) string { return names[t.Month()] } // is:common-edge

func Next(sorted []int, key int) int {
	return sorted[sort.Search(len(sorted), func(i int) bool { return i >= key })] // is:common-edge
}

// The callback tells whether there was a match.
func Exact(sorted []int, key int) int {
	found := false
	at := sort.Search(len(sorted), func(i int) bool { found = found || i == key; return i >= key })
	if !found {
		return 0
	}
	return sorted[at] // is:possible
}

func Below(key, folder string) string {
	if !strings.HasPrefix(key, folder) {
		return ""
	}
	return strings.TrimRight(key, "/")[len(folder):] // is:shortened
}

func saturated(n uint) uint8 {
	if n > 255 {
		return 255
	}
	return uint8(n)
}

func Slice(cake int, eaters uint) int { return cake / int(saturated(eaters)+1) } // is:wrapped-edge

func lines(name string) (all []string) {
	file, err := os.Open(name)
	if err != nil {
		return nil
	}
	for in := bufio.NewScanner(file); in.Scan(); {
		all = append(all, in.Text())
	}
	return all
}

func linesOf(name string) []string { return lines(name) }

func Title(name string) string { return linesOf(name)[0] } // is:helper-edge

// Its format is known, but it may not be there.
func Governor() string { return lines("/sys/power/state")[0] } // is:helper-edge

func room(n int) int {
	if n*n > 1<<40 {
		return -1
	}
	return max(n, 0)
}

// Nothing shows that an argument produces the -1.
func Buffer(text string) []byte { return make([]byte, room(len(text))) } // is:possible

func Stem(version string, isValid func(string) bool) string {
	if !isValid(version) {
		return ""
	}
	version = strings.TrimSuffix(version, "+dirty")
	return version[:strings.LastIndex(version, "-")] // is:possible
}

// That there is a colon says nothing of what follows it.
func Count(line string) string {
	colon := strings.Index(line, ":")
	if colon < 0 || strings.TrimSpace(line[:colon]) == "" {
		return ""
	}
	return strings.Fields(strings.TrimSpace(line[colon+1:]))[0] // is:common-edge
}

func pages(items []int, size int) (all [][]int) {
	for i := 0; i < (len(items)+size-1)/size; i++ {
		all = append(all, items)
	}
	return all
}

// The caller has seen to it that there is something to page.
func FirstPage(items []int, size int) []int {
	if len(items) == 0 {
		return nil
	}
	return pages(items, size)[0] // is:possible
}
