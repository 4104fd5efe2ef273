package contract

import (
	"bytes"
	"container/ring"
	"crypto"
	"crypto/ed25519"
	"crypto/hkdf"
	"crypto/pbkdf2"
	"crypto/rc4"
	"crypto/sha3"
	"crypto/subtle"
	"crypto/tls"
	"encoding/ascii85"
	"encoding/base32"
	"encoding/base64"
	"encoding/binary"
	"encoding/csv"
	"encoding/hex"
	"go/constant"
	"go/token"
	"go/types"
	"hash"
	"image/color"
	"math/big"
	"math/bits"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"text/tabwriter"
	"text/template/parse"
	"time"
	"unicode/utf16"
)

func numberFunctions() map[string]any {
	return map[string]any{
		"math/big.NewRat":              big.NewRat,
		"math/big.Int.Bit":             (*big.Int).Bit,
		"math/big.Int.Bytes":           (*big.Int).Bytes,
		"math/big.Int.FillBytes":       (*big.Int).FillBytes,
		"math/big.Int.ProbablyPrime":   (*big.Int).ProbablyPrime,
		"math/big.Int.SetBit":          (*big.Int).SetBit,
		"math/big.Int.String":          (*big.Int).String,
		"math/big.Int.Text":            (*big.Int).Text,
		"math/big.Rat.SetFrac64":       (*big.Rat).SetFrac64,
		"math/bits.Add":                bits.Add,
		"math/bits.Add32":              bits.Add32,
		"math/bits.Add64":              bits.Add64,
		"math/bits.Div":                bits.Div,
		"math/bits.Div32":              bits.Div32,
		"math/bits.Div64":              bits.Div64,
		"math/bits.Mul":                bits.Mul,
		"math/bits.Mul32":              bits.Mul32,
		"math/bits.Mul64":              bits.Mul64,
		"math/bits.Rem":                bits.Rem,
		"math/bits.Rem32":              bits.Rem32,
		"math/bits.Rem64":              bits.Rem64,
		"math/bits.Sub":                bits.Sub,
		"math/bits.Sub32":              bits.Sub32,
		"math/bits.Sub64":              bits.Sub64,
		"math/rand.Rand.Int":           (*oldrand.Rand).Int,
		"math/rand.Rand.Perm":          (*oldrand.Rand).Perm,
		"math/rand/v2.N":               rand.N[time.Duration],
		"math/rand/v2.Rand.Int":        (*rand.Rand).Int,
		"math/rand/v2.Rand.Int32":      (*rand.Rand).Int32,
		"math/rand/v2.Rand.Int64":      (*rand.Rand).Int64,
		"math/rand/v2.Rand.Perm":       (*rand.Rand).Perm,
		"math/rand/v2.Rand.Uint32N":    (*rand.Rand).Uint32N,
		"math/rand/v2.Rand.Uint64N":    (*rand.Rand).Uint64N,
		"math/rand/v2.Rand.UintN":      (*rand.Rand).UintN,
		"strconv.AppendQuote":          strconv.AppendQuote,
		"strconv.AppendQuoteToASCII":   strconv.AppendQuoteToASCII,
		"strconv.AppendQuoteToGraphic": strconv.AppendQuoteToGraphic,
		"strconv.QuoteRune":            strconv.QuoteRune,
		"strconv.QuoteRuneToASCII":     strconv.QuoteRuneToASCII,
		"strconv.QuoteRuneToGraphic":   strconv.QuoteRuneToGraphic,
		"strconv.QuoteToGraphic":       strconv.QuoteToGraphic,

		"strconv.AppendFloat": func(b []byte, x float64, format byte, precision int, size bitSize) []byte {
			return strconv.AppendFloat(b, x, floatFormat(format), precision, int(size))
		},
		"strconv.FormatComplex": func(x complex128, format byte, precision int, size bitSize) string {
			return strconv.FormatComplex(x, floatFormat(format), precision, int(size))
		},
		"strconv.FormatFloat": func(x float64, format byte, precision int, size bitSize) string {
			return strconv.FormatFloat(x, floatFormat(format), precision, int(size))
		},
		"strconv.QuotedPrefix": func(s quoted) (string, error) { return strconv.QuotedPrefix(string(s)) },
		"strconv.UnquoteChar":  func(s quoted, quote byte) (rune, bool, string, error) { return strconv.UnquoteChar(string(s), quote) },
	}
}

// floatFormat picks a format of strconv, or one that it does not know.
func floatFormat(n byte) byte {
	const formats = "beEfgGxX?"
	return formats[int(n)%len(formats)]
}

func encodingFunctions() map[string]any {
	functions := map[string]any{
		"encoding/ascii85.Decode":             ascii85.Decode,
		"encoding/ascii85.Encode":             ascii85.Encode,
		"encoding/binary.ByteOrder.PutUint16": binary.ByteOrder.PutUint16,
		"encoding/binary.ByteOrder.PutUint32": binary.ByteOrder.PutUint32,
		"encoding/binary.ByteOrder.PutUint64": binary.ByteOrder.PutUint64,
		"encoding/binary.ByteOrder.Uint16":    binary.ByteOrder.Uint16,
		"encoding/binary.ByteOrder.Uint32":    binary.ByteOrder.Uint32,
		"encoding/binary.ByteOrder.Uint64":    binary.ByteOrder.Uint64,
		"encoding/csv.Reader.FieldPos":        (*csv.Reader).FieldPos,
		"encoding/csv.Reader.Read":            (*csv.Reader).Read,
		"encoding/csv.Reader.ReadAll":         (*csv.Reader).ReadAll,
		"encoding/hex.AppendEncode":           hex.AppendEncode,
		"unicode/utf16.AppendRune":            utf16.AppendRune,
		"unicode/utf16.Decode":                utf16.Decode,
		"unicode/utf16.Encode":                utf16.Encode,

		"encoding/base32.NewEncoding": func(s alphabet) *base32.Encoding { return base32.NewEncoding(string(s)) },
		"encoding/base64.NewEncoding": func(s alphabet) *base64.Encoding { return base64.NewEncoding(string(s)) },
		"encoding/binary.Decode": func(b []byte, order binary.ByteOrder, data []int16) (int, error) {
			return binary.Decode(b, order, data)
		},
		"encoding/binary.Encode": func(b []byte, order binary.ByteOrder, data []int16) (int, error) {
			return binary.Encode(b, order, data)
		},
		"encoding/hex.AppendDecode": func(dst []byte, s encoded) ([]byte, error) { return hex.AppendDecode(dst, []byte(s)) },
	}
	addRadix[*base32.Encoding](functions, "encoding/base32.Encoding.")
	addRadix[*base64.Encoding](functions, "encoding/base64.Encoding.")
	return functions
}

// A radix is an Encoding of base32 or base64.
type radix[E any] interface {
	AppendDecode(dst, src []byte) ([]byte, error)
	AppendEncode(dst, src []byte) []byte
	Decode(dst, src []byte) (int, error)
	DecodeString(s string) ([]byte, error)
	DecodedLen(n int) int
	Encode(dst, src []byte)
	EncodeToString(src []byte) string
	EncodedLen(n int) int
	WithPadding(padding rune) E
}

func addRadix[E radix[E]](functions map[string]any, prefix string) {
	for name, f := range map[string]any{
		"AppendDecode":   func(e E, dst []byte, s encoded) ([]byte, error) { return e.AppendDecode(dst, []byte(s)) },
		"AppendEncode":   E.AppendEncode,
		"Decode":         func(e E, dst []byte, s encoded) (int, error) { return e.Decode(dst, []byte(s)) },
		"DecodeString":   func(e E, s encoded) ([]byte, error) { return e.DecodeString(string(s)) },
		"DecodedLen":     func(e E, n wideInt) int { return e.DecodedLen(int(n)) },
		"Encode":         E.Encode,
		"EncodeToString": E.EncodeToString,
		"EncodedLen":     func(e E, n wideInt) int { return e.EncodedLen(int(n)) },
		"WithPadding":    E.WithPadding,
	} {
		functions[prefix+name] = f
	}
}

func cryptoFunctions() map[string]any {
	return map[string]any{
		"crypto.Hash.Size":                       crypto.Hash.Size,
		"crypto/ed25519.Sign":                    ed25519.Sign,
		"crypto/ed25519.Verify":                  ed25519.Verify,
		"crypto/ed25519.VerifyWithOptions":       ed25519.VerifyWithOptions,
		"crypto/ed25519.PrivateKey.Public":       ed25519.PrivateKey.Public,
		"crypto/ed25519.PrivateKey.Seed":         ed25519.PrivateKey.Seed,
		"crypto/hkdf.Expand":                     hkdf.Expand[hash.Hash],
		"crypto/hkdf.Key":                        hkdf.Key[hash.Hash],
		"crypto/rc4.Cipher.XORKeyStream":         (*rc4.Cipher).XORKeyStream,
		"crypto/sha3.SumSHAKE128":                sha3.SumSHAKE128,
		"crypto/sha3.SumSHAKE256":                sha3.SumSHAKE256,
		"crypto/subtle.ConstantTimeByteEq":       subtle.ConstantTimeByteEq,
		"crypto/subtle.ConstantTimeCompare":      subtle.ConstantTimeCompare,
		"crypto/subtle.ConstantTimeCopy":         subtle.ConstantTimeCopy,
		"crypto/subtle.ConstantTimeEq":           subtle.ConstantTimeEq,
		"crypto/subtle.ConstantTimeLessOrEq":     subtle.ConstantTimeLessOrEq,
		"crypto/subtle.XORBytes":                 subtle.XORBytes,
		"crypto/tls.Config.SetSessionTicketKeys": (*tls.Config).SetSessionTicketKeys,

		"crypto/ed25519.GenerateKey": func(random ed25519.PrivateKey) (ed25519.PublicKey, ed25519.PrivateKey, error) {
			return ed25519.GenerateKey(bytes.NewReader(random))
		},
		"crypto/ed25519.NewKeyFromSeed": func(seed ed25519.PrivateKey) ed25519.PrivateKey { return ed25519.NewKeyFromSeed(seed) },
		"crypto/pbkdf2.Key": func(h func() hash.Hash, password string, salt []byte, rounds, n int) ([]byte, error) {
			return pbkdf2.Key(h, password, salt, rounds%4, n)
		},
	}
}

// valueFunctions returns those for collections, reflection, source code and time.
func valueFunctions() map[string]any {
	return map[string]any{
		"container/ring.Ring.Len":           (*ring.Ring).Len,
		"go/constant.MakeFromLiteral":       constant.MakeFromLiteral,
		"go/token.File.LineStart":           (*token.File).LineStart,
		"go/token.File.MergeLine":           (*token.File).MergeLine,
		"go/token.FileSet.AddFile":          (*token.FileSet).AddFile,
		"go/types.NewStruct":                types.NewStruct,
		"go/types.NewUnion":                 types.NewUnion,
		"image/color.Palette.Index":         color.Palette.Index,
		"reflect.ArrayOf":                   reflect.ArrayOf,
		"reflect.Copy":                      reflect.Copy,
		"reflect.FuncOf":                    func(in, out parameters, variadic bool) reflect.Type { return reflect.FuncOf(in, out, variadic) },
		"reflect.MakeChan":                  reflect.MakeChan,
		"reflect.MakeSlice":                 reflect.MakeSlice,
		"reflect.Value.Cap":                 reflect.Value.Cap,
		"reflect.Value.Field":               reflect.Value.Field,
		"reflect.Value.Grow":                reflect.Value.Grow,
		"reflect.Value.Index":               reflect.Value.Index,
		"reflect.Value.Len":                 reflect.Value.Len,
		"reflect.Value.Method":              reflect.Value.Method,
		"reflect.Value.NumField":            reflect.Value.NumField,
		"reflect.Value.NumMethod":           reflect.Value.NumMethod,
		"reflect.Value.SetCap":              reflect.Value.SetCap,
		"reflect.Value.SetLen":              reflect.Value.SetLen,
		"reflect.Value.Slice":               reflect.Value.Slice,
		"reflect.Value.Slice3":              reflect.Value.Slice3,
		"reflect.Select":                    selectReady,
		"slices.Chunk":                      slices.Chunk[[]int],
		"slices.Replace":                    slices.Replace[[]int],
		"text/tabwriter.NewWriter":          tabwriter.NewWriter,
		"text/tabwriter.Writer.Init":        (*tabwriter.Writer).Init,
		"text/template/parse.ChainNode.Add": func(c *parse.ChainNode, field selector) { c.Add(string(field)) },
		"time.Duration.String":              time.Duration.String,
		"time.Month.String":                 time.Month.String,
		"time.NewTicker":                    stoppedTicker,
		"time.Ticker.Reset":                 resetTicker,
		"time.Time.ISOWeek":                 time.Time.ISOWeek,
		"time.Time.Nanosecond":              time.Time.Nanosecond,
		"time.Weekday.String":               time.Weekday.String,
	}
}

// selectReady selects among channels, of which those that are marked have a value.
func selectReady(ready []bool) (int, reflect.Value, bool) {
	if !slices.Contains(ready, true) {
		panic("the select would never return")
	}
	cases := make([]reflect.SelectCase, len(ready))
	for i := range cases {
		c := make(chan int, 1)
		if ready[i] {
			c <- i
		}
		cases[i] = reflect.SelectCase{Dir: reflect.SelectRecv, Chan: reflect.ValueOf(c)}
	}
	return reflect.Select(cases)
}

func stoppedTicker(d time.Duration) *time.Ticker {
	t := time.NewTicker(d)
	t.Stop()
	return t
}

func resetTicker(first, d time.Duration) {
	t := stoppedTicker(first)
	t.Reset(d)
	t.Stop()
}
