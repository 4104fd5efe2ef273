package p

import (
	"regexp"
	"strings"
)

type Shelf struct {
	books   []string
	current int
	marks   []int
}

func (s *Shelf) Set(books []string, marks []int, current int) {
	s.books, s.marks, s.current = books, marks, current
}

func (s *Shelf) Lend(title string) {
	for i, book := range s.books {
		if book == title {
			s.books = append(s.books[:i], s.books[i+1:]...) // is:possible
		}
	}
}

func (s *Shelf) Tidy() {
	for i, mark := range s.marks {
		if mark == 0 && len(s.marks) > 1 {
			s.marks = append(s.marks[:i], s.marks[i+1:]...) // is:shrinking-range
		}
	}
}

func Without(titles []string, lent string) []string {
	for i, title := range titles {
		if title == lent {
			titles = append(titles[:i], titles[i+1:]...) // is:shrinking-range
		}
	}
	return titles
}

func (s *Shelf) Book(i uint8, closed bool) string {
	if int(i) > len(s.books) || closed {
		return ""
	}
	return s.books[i] // is:off-by-one
}

func (s *Shelf) Back() string {
	if s.current >= 0 && s.current < len(s.books) {
		return s.books[s.current-1] // is:off-by-one
	}
	return ""
}

// The package's own lists keep rules that no one function shows.
func (s *Shelf) Span() int {
	if len(s.marks) == 0 {
		return 0
	}
	return s.marks[1] // is:possible
}

func (s *Shelf) First() int {
	if s.marks == nil {
		return 0
	}
	return s.marks[0] // is:possible
}

func IsFlag(next func() string) bool {
	word := next()
	if len(word) < 2 && word[0] == '-' { // is:same-condition
		return true
	}
	return false
}

func IsOpen(hosts func() []string) bool {
	list := hosts()
	return list == nil || list[0] == "" // is:possible
}

func Head(queue []int) int {
	if queue == nil {
		return 0
	}
	return queue[0] // is:nil-for-empty
}

func Unquote(s string) string {
	if strings.HasPrefix(s, "'") && strings.HasSuffix(s, "'") {
		return s[1 : len(s)-1] // is:cut-after-test
	}
	return s
}

func Pairs(words []string, use func(key, value string)) {
	for i := 0; i < len(words); i += 2 {
		use(words[i], words[i+1]) // is:possible
	}
}

func Command(next func() []string, known func(string) bool) string {
	words := next()
	// Showing one word to a function tells it nothing of their number.
	if len(words) == 0 || !known(words[0]) {
		return ""
	}
	return words[1] // is:short-guard
}

func Copy(words []string) string {
	if len(words) == 0 || len(words) == 1 {
		return ""
	}
	if words[0] == "-r" {
		return words[2] // is:short-guard
	}
	return words[1]
}

func Colour(code string, form *regexp.Regexp) string {
	if code != "" && form.MatchString(code) {
		return code[3:] // is:possible
	}
	return ""
}

// The test turns nothing away.
func Frame(out []byte) []byte {
	if len(out) == 0 {
		out = append(out, "head"...)
	}
	return out[:4] // is:possible
}

func Value(args []string) string {
	for i := range args {
		if args[i] == "-o" {
			return args[i+1] // is:near-miss
		}
	}
	return ""
}

func Body(page *[64]byte, size int) []byte {
	if size < 0 || size > 64 {
		return nil
	}
	return page[16:size] // is:loose-guard
}

func Turn(n int, shared func() bool, players func() uint8) int {
	seats := 0
	if shared() {
		seats = int(players()) + 1
	}
	if shared() {
		return n % seats // is:zero-divisor
	}
	return 0
}

func Tally(rows []string) (sums []int) {
	for _, row := range rows {
		if row == "--" {
			sums = append(sums, 0)
		} else {
			sums[len(sums)-1]++ // is:first-value
		}
	}
	return sums
}

// The package's own rows start with a heading.
func (s *Shelf) Tally() (sums []int) {
	for _, mark := range s.marks {
		if mark == 0 {
			sums = append(sums, 0)
		} else {
			sums[len(sums)-1]++ // is:possible
		}
	}
	return sums
}

func Only(paths []string) string {
	if len(paths) == 0 {
		return paths[0] // is:wrong-side
	}
	return ""
}

func Warned(paths []string, warn func()) string {
	if len(paths) == 0 {
		warn()
	}
	return paths[0] // is:after-warning
}

func Second(text string) (byte, error) {
	if text == "" {
		return 0, nil
	}
	return text[1], nil // is:some-text
}

func Suffix(next func() string) string {
	if name := next(); name != "" {
		return name[2:] // is:possible
	}
	return ""
}

var sizes [256]uint8

func Resize(kind, size uint8) { sizes[kind] = size }

// The table may well say that there are at least two.
func Operand(code []int, kind uint8) int {
	if len(code) == 0 || len(code) < int(sizes[kind]) {
		return 0
	}
	return code[1] // is:possible
}

// However long the list is, the index may be beyond it.
func Unit(units []string, i uint8) string {
	if len(units) == 0 || i == 0 {
		return ""
	}
	return units[i] // is:possible
}

func (s *Shelf) find(title string) int {
	for i, book := range s.books {
		if book == title {
			return i
		}
	}
	return -1
}

func (s *Shelf) Before(title string) string {
	at := s.find(title)
	if at < 0 {
		return ""
	}
	return s.books[at-1] // is:off-by-one
}

// One of the marks is always there.
func (s *Shelf) Since(mark int) []int {
	i := len(s.marks) - 1
	for ; i >= 0; i-- {
		if s.marks[i] == mark {
			break
		}
	}
	return s.marks[i:] // is:possible
}

func (s *Shelf) Between(title string) []string {
	at := s.find(title)
	if at < 0 {
		return nil
	}
	return s.books[1:at] // is:possible
}
