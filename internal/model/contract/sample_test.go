package contract

import (
	"bufio"
	"bytes"
	"container/ring"
	"crypto"
	"crypto/ed25519"
	"crypto/rc4"
	"crypto/sha256"
	"crypto/tls"
	"encoding/base32"
	"encoding/base64"
	"encoding/binary"
	"encoding/csv"
	"go/token"
	"go/types"
	"hash"
	"image/color"
	"io"
	"io/fs"
	"math"
	"math/big"
	"net"
	"net/http"
	"net/netip"
	"net/textproto"
	"reflect"
	"slices"
	"strings"
	"testing/fstest"
	"text/tabwriter"
	"text/template/parse"
	"time"
)

// A test function takes one of these types to ask for arguments that plain ones would seldom be.
type (
	// A wideInt reaches the values at which arithmetic wraps.
	wideInt int
	// A bitSize is at or next to the size of a floating-point type.
	bitSize int
	// An alphabet has distinct characters, and about as many as an encoding needs.
	alphabet string
	// An encoded is mostly valid in hexadecimal, base 32 and base 64 at once.
	encoded string
	// An address is a host, a port, both or neither.
	address string
	// A quoted mostly starts with a Go literal.
	quoted string
	// A selector mostly starts with a dot.
	selector string
	// An edgeRune is next to a change in the length of its encoding.
	edgeRune rune
	// A crowd is a number of elements, at times large enough for every stage of a sort.
	crowd int
	// An unsorted has a crowd of elements.
	unsorted []int
	// The parameters of a function are few, or about half as many as reflect allows.
	parameters []reflect.Type
)

func oneOf[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

// anyWidth returns a number of any magnitude, often next to a power of two.
func (g generator) anyWidth() int64 {
	if g.IntN(2) == 0 {
		return int64(g.Uint64() >> g.IntN(64))
	}
	return 1<<oneOf(g, 7, 8, 15, 16, 30, 31, 32, 63) - int64(g.IntN(3))
}

func (g generator) crowd() int { return g.IntN(oneOf(g, 4, 4, 4, 4, 4, 16, 16, 64)) }

// key returns bytes of about the length of a key.
func (g generator) key() []byte {
	key := make([]byte, oneOf(g, 0, 31, 32, 32, 33, 63, 64, 64, 65))
	for i := range key {
		key[i] = byte(g.Uint32())
	}
	return key
}

// decodedTime returns a time with any bits for its seconds and nanoseconds, which no constructor allows.
func (g generator) decodedTime() (t time.Time) {
	data := binary.BigEndian.AppendUint64([]byte{1}, g.Uint64())
	data = binary.BigEndian.AppendUint32(data, g.Uint32())
	if err := t.UnmarshalBinary(append(data, 0xff, 0xff)); err != nil {
		panic(err)
	}
	return t
}

// writer returns one that takes everything, or one that soon fails.
func (g generator) writer() io.Writer {
	closed, full := io.Pipe()
	closed.Close()
	return oneOf[io.Writer](g, io.Discard, new(bytes.Buffer), new(strings.Builder), full, bufio.NewWriterSize(full, 2))
}

func (g generator) bufferedWriter() *bufio.Writer {
	w := bufio.NewWriterSize(g.writer(), 1+g.IntN(8))
	_, _ = w.WriteString(g.text()) // A writer that has failed is a sample too.
	return w
}

// sample returns a value of a type that needs a constructor or special contents, or nil for any other type.
func (g generator) sample(t reflect.Type) any {
	switch t {
	case reflect.TypeFor[wideInt]():
		return wideInt(oneOf(g, int(g.number()), int(g.anyWidth()), -int(g.anyWidth()), math.MaxInt-g.IntN(8), math.MinInt+g.IntN(8)))
	case reflect.TypeFor[bitSize]():
		return bitSize(oneOf(g, 0, 31, 32, 63, 64, 65, 128, 129))
	case reflect.TypeFor[alphabet]():
		letters := make([]byte, oneOf(g, 31, 32, 33, 63, 64, 65))
		for i := range letters {
			letters[i] = 'A' + byte(i)
		}
		return alphabet(letters)
	case reflect.TypeFor[encoded]():
		return encoded(strings.Repeat("A", g.IntN(18)) + oneOf(g, "", "", "=", "==", "====", "======", "\n", g.text()))
	case reflect.TypeFor[address]():
		return address(oneOf(g, "", "192.0.2.1", "2001:db8::1", "[2001:db8::1]", g.text()) + oneOf(g, "", ":", ":80"))
	case reflect.TypeFor[quoted]():
		return quoted(oneOf(g, "", `""`, `'a'`, "`a`", `"\u20ac"`, `\x7f`) + g.text())
	case reflect.TypeFor[selector]():
		return selector(oneOf(g, "", ".", ".") + g.text())
	case reflect.TypeFor[edgeRune]():
		return oneOf[edgeRune](g, 0, 0x80, 0x800, 0x10000, 0x110000, math.MinInt32) - edgeRune(g.IntN(2))
	case reflect.TypeFor[crowd]():
		return crowd(g.crowd() - 1)
	case reflect.TypeFor[unsorted]():
		return unsorted(g.Perm(g.crowd()))
	case reflect.TypeFor[parameters]():
		return slices.Repeat(parameters{reflect.TypeFor[[]int]()}, oneOf(g, 0, 1, 64, 65))

	case reflect.TypeFor[io.ReaderAt]():
		return oneOf[io.ReaderAt](g, strings.NewReader(g.text()), bytes.NewReader([]byte(g.text())), io.NewSectionReader(strings.NewReader(g.text()), 1, 3))
	case reflect.TypeFor[io.Writer]():
		return g.writer()
	case reflect.TypeFor[*bufio.Writer]():
		return g.bufferedWriter()
	case reflect.TypeFor[*io.LimitedReader]():
		return &io.LimitedReader{R: g.reader(), N: g.number()}
	case reflect.TypeFor[*io.SectionReader]():
		return io.NewSectionReader(strings.NewReader(g.text()), g.number(), g.number())
	case reflect.TypeFor[*textproto.Reader]():
		return textproto.NewReader(bufio.NewReader(g.reader()))
	case reflect.TypeFor[*csv.Reader]():
		r := csv.NewReader(g.reader())
		if g.IntN(2) == 0 {
			_, _ = r.Read() // FieldPos needs a record, and a reader that has failed is a sample too.
		}
		return r
	case reflect.TypeFor[fs.FS]():
		return fstest.MapFS{"a": {}, "b": {Mode: fs.ModeDir}, "k": {Data: []byte("k")}}

	case reflect.TypeFor[binary.ByteOrder]():
		return oneOf[binary.ByteOrder](g, binary.BigEndian, binary.LittleEndian, binary.NativeEndian)
	case reflect.TypeFor[*base64.Encoding]():
		return oneOf(g, base64.StdEncoding, base64.RawURLEncoding, base64.StdEncoding.Strict())
	case reflect.TypeFor[*base32.Encoding]():
		return oneOf(g, base32.StdEncoding, base32.HexEncoding.WithPadding(base32.NoPadding))
	case reflect.TypeFor[[]uint16]():
		return oneOf(g, nil, make([]uint16, 1, 4), []uint16{'a'}, []uint16{0xd834}, []uint16{0xd834, 0xdd1e}, []uint16{0xdd1e, 0xd834, 0xdd1e, 'a'})
	case reflect.TypeFor[[]rune]():
		return append([]rune(g.text()), oneOf(g, nil, []rune{-1}, []rune{0xd834}, []rune{0x110000})...)
	case reflect.TypeFor[*big.Int]():
		return new(big.Int).Lsh(big.NewInt(g.number()), g.UintN(70))
	case reflect.TypeFor[*big.Rat]():
		return big.NewRat(g.number(), 3)

	case reflect.TypeFor[crypto.Hash]():
		return crypto.Hash(g.IntN(24))
	case reflect.TypeFor[func() hash.Hash]():
		return sha256.New
	case reflect.TypeFor[ed25519.PublicKey]():
		return ed25519.PublicKey(g.key())
	case reflect.TypeFor[ed25519.PrivateKey]():
		return ed25519.PrivateKey(g.key())
	case reflect.TypeFor[*ed25519.Options]():
		return &ed25519.Options{Hash: oneOf(g, 0, crypto.SHA512, crypto.MD5)}
	case reflect.TypeFor[*rc4.Cipher](), reflect.TypeFor[*tls.Config](), reflect.TypeFor[*tabwriter.Writer](), reflect.TypeFor[*parse.ChainNode]():
		return reflect.New(t.Elem()).Interface()
	case reflect.TypeFor[[32]byte]():
		return [32]byte{}

	case reflect.TypeFor[net.IP]():
		return oneOf(g, nil, net.IP{192, 0, 2, 1}, net.IPv4(192, 0, 2, 1), net.IPv6loopback, net.IP(g.text()))
	case reflect.TypeFor[netip.Prefix]():
		return netip.PrefixFrom(oneOf(g, netip.Addr{}, netip.IPv4Unspecified(), netip.IPv6Unspecified()), int(g.number()))
	case reflect.TypeFor[*http.Request]():
		return &http.Request{Header: oneOf(g, http.Header{}, http.Header{"User-Agent": {"a"}, "Referer": {"b"}})}

	case reflect.TypeFor[*ring.Ring]():
		return ring.New(g.IntN(4))
	case reflect.TypeFor[*types.Term]():
		return types.NewTerm(false, types.Typ[types.Int])
	case reflect.TypeFor[color.Color]():
		return color.Gray{Y: uint8(g.Uint32())}
	case reflect.TypeFor[reflect.Type]():
		return oneOf(g, reflect.TypeFor[[]byte](), reflect.TypeFor[chan byte]())
	case reflect.TypeFor[reflect.Value]():
		s := make([]byte, 2, 16)
		return oneOf(g, reflect.ValueOf(&s).Elem(), reflect.ValueOf(&s).Elem(), reflect.ValueOf(g.text()), reflect.ValueOf(time.Time{}), reflect.Value{})
	case reflect.TypeFor[*token.FileSet]():
		return token.NewFileSet()
	case reflect.TypeFor[*token.File]():
		f := token.NewFileSet().AddFile("", -1, 6)
		f.SetLinesForContent([]byte("a\nb\nc\n"))
		return f
	case reflect.TypeFor[token.Token]():
		return oneOf(g, token.INT, token.FLOAT, token.STRING)
	case reflect.TypeFor[*types.Var]():
		return types.NewField(token.NoPos, nil, "_", types.Typ[types.Int], false)
	}
	if t.Kind() == reflect.Map {
		return reflect.ValueOf(map[string][]string{"A": {"a"}, "a": {"a"}, "B": {}}).Convert(t).Interface()
	}
	return nil
}
