package p

import (
	"bufio"
	"encoding/binary"
	"encoding/json"
	"errors"
	"flag"
	"io"
	"os"
	"strconv"
	"strings"
)

var errShort = errors.New("short")

type Options struct{ Workers, Batch, Retries int }

func LoadOptions(text []byte) (o Options, err error) {
	if err := json.Unmarshal(text, &o); err != nil {
		return o, err
	}
	if o.Batch < 1 {
		return o, errors.New("no batch")
	}
	return o, nil
}

func PerWorker(o *Options, jobs int) int { return jobs / o.Workers } // is:setting

// Another function has refused the bad values.
func Batches(o *Options, jobs int) int { return jobs / o.Batch } // is:possible

// The package has its own say in this one.
func GiveUp(o *Options, n int)          { o.Retries = n }
func PerRetry(o *Options, wait int) int { return wait / o.Retries } // is:possible

var every = flag.Int("every", 10, "")

func IsDue(n int) bool { return n%*every == 0 } // is:possible

func Planet(names []string, text string) string {
	i, err := strconv.Atoi(text)
	if err != nil || i >= len(names) {
		return ""
	}
	return names[i] // is:parsed-number
}

type Dial struct{ stored string }

func (d *Dial) Planet(names []string) string {
	i, _ := strconv.Atoi(d.stored)
	return names[i] // is:possible
}

func Payload(frame []byte) ([]byte, error) {
	if len(frame) < 2 {
		return nil, errShort
	}
	return frame[2:][:binary.BigEndian.Uint16(frame)], nil // is:outside-number
}

// With no error to return, it has promised nothing.
func TrustedPayload(frame []byte) []byte {
	if len(frame) < 2 {
		return nil
	}
	return frame[2:][:binary.BigEndian.Uint16(frame)] // is:possible
}

func Room(r io.Reader) []byte {
	var head [4]byte
	io.ReadFull(r, head[:])
	return make([]byte, int32(binary.LittleEndian.Uint32(head[:]))) // is:outside-number
}

type Codec struct {
	classes []uint8
	limit   int
}

// A byte fits a table of 256, and a limit of the package's may be just the right one.
func (c *Codec) Class(text string) (uint8, error) {
	if text == "" {
		return 0, errShort
	}
	return c.classes[text[0]], nil // is:possible
}

func (c *Codec) Skip(frame []byte) ([]byte, error) {
	if len(frame) < 4 {
		return nil, errShort
	}
	n := int(binary.BigEndian.Uint32(frame))
	if n > c.limit {
		return nil, errShort
	}
	return frame[n:], nil // is:possible
}

func Fee(bands []int, band uint8) int {
	i := int(band)
	if i >= len(bands) {
		i = len(bands) - 1
	}
	return bands[i] // is:clamp-to-last
}

func Version(frame []byte) (byte, error) { return frame[0], nil } // is:short-input

// The buffer is for output.
func Stamp(frame []byte) error {
	frame[0] = 1 // is:possible
	return nil
}

type Switch bool

// The decoder never hands it nothing.
func (s *Switch) UnmarshalJSON(value []byte) error {
	*s = value[0] == 't' // is:possible
	return nil
}

type forecast struct{ Days []string }

func fetch(r io.Reader) (*forecast, error) {
	f := new(forecast)
	return f, json.NewDecoder(r).Decode(f)
}

func Today(r io.Reader) string {
	f, err := fetch(r)
	if err != nil {
		return ""
	}
	return f.Days[0] // is:short-input
}

func Target(log func()) string {
	log()
	return os.Args[1] // is:short-input
}

// What the helper has made sure of is not all in its contract.
func record(r *bufio.Reader) ([]byte, error) {
	line, err := r.ReadBytes('\n')
	if n := len(line); err != nil || n*n < 9 {
		return nil, errShort
	}
	return line, nil
}

func Tag(r *bufio.Reader) byte {
	line, err := record(r)
	if err != nil {
		return 0
	}
	return line[2] // is:possible
}

func initial(word string) byte { return word[0] }

// No field is empty.
func Initials(text string) (initials []byte, err error) {
	words := strings.Fields(text)
	if len(words) > 3 {
		words = words[1:]
	}
	for _, word := range words {
		initials = append(initials, initial(word))
	}
	return initials, nil
}

// A Scanner passes nothing only at the end.
func Letters(data []byte, atEOF bool) (int, []byte, error) {
	if atEOF && len(data) == 0 {
		return 0, nil, nil
	}
	return 1, data[:1], nil // is:possible
}

func rows(r io.Reader, least int) (all [][]string) {
	for in := bufio.NewScanner(r); in.Scan(); {
		if row := strings.Split(in.Text(), ","); len(row) >= least {
			all = append(all, row)
		}
	}
	return all
}

// Only the rows that were long enough are in the list.
func Seconds(r io.Reader) (cells []string) {
	for _, row := range rows(r, 2) {
		cells = append(cells, row[1]) // is:possible
	}
	return cells
}

type marked []byte

func (m marked) mark() byte { return m[0] } // is:possible

// The type stands for a rule.
func Mark(text []byte, isMarked bool) (byte, error) {
	if !isMarked {
		return 0, errShort
	}
	return marked(text).mark(), nil
}

type unitKind uint16

func (k unitKind) isLong() bool { return k*k%7 == 2 }

func Extra(unit []byte, kind unitKind) (byte, error) {
	need := 2
	if kind.isLong() {
		need++
	}
	if len(unit) < need || !kind.isLong() {
		return 0, errShort
	}
	return unit[2], nil // is:possible
}

func Mask(text string, key []byte) (sum byte, err error) {
	for i := range len(text) {
		sum += key[i%len(key)] // is:possible
	}
	return sum, nil
}

// The prefix is long enough, though nothing here shows that.
func Relative(path string, home func() string) (string, error) {
	if !strings.HasPrefix(path, home()) {
		return path, nil
	}
	return path[2:], nil // is:possible
}

type Field struct {
	Kind, Length uint16
	Value        uint32
}

func (f *Field) Fill(data []byte) error {
	if f.Length != 4 {
		return errShort
	}
	f.Value = binary.BigEndian.Uint32(data) // is:possible
	return nil
}

func (f *Field) FillShort(data []byte) error {
	if f.Length != 2 || f.Kind != 9 {
		return errShort
	}
	f.Value = binary.BigEndian.Uint32(data) // is:short-input
	return nil
}
