package contract

import (
	"strings"
	"sync"
)

// A Source says who chooses the data that a library function yields. It guides reporting, and no proof depends on it.
type Source struct {
	Role Role
	// From is the argument that the data, or the name of its file or command, is taken from. A receiver is argument 0.
	From int
	// Into is one more than the index of the argument that gets the data, or 0 if the results do.
	Into int
	// Sized says that the arguments decide the length, and not the data.
	Sized bool
	// Words says that the elements of the result are never empty.
	Words bool
}

// A Role is a way to come by data.
type Role uint8

// The roles.
const (
	Passes   Role = iota // it is what another argument holds, or a part of that
	Parses               // it is the number that another argument spells
	Unpacks              // it is a number that the bytes of another argument hold
	Receives             // it is part of a request, the command line or the environment
	Opens                // it is in a file
	Runs                 // it is the output of a command
	Decodes              // it is a whole structure, filled from another argument
	Flags                // it is the value of a flag
	Builds               // it has a form that the program gave it
)

// Arguments is the variable that holds the command line.
const Arguments = "os.Args"

// sources lists the functions of each source, by the names that entries use. A name such as *.Read is that method of any type.
func sources() map[Source]string {
	return map[Source]string{
		{Role: Receives}: "os.Getenv os.LookupEnv flag.Args flag.Arg flag.FlagSet.Args flag.FlagSet.Arg net/url.Values.Get net/http.Header.Get " +
			"net/http.Request.FormValue net/http.Request.PostFormValue net/http.Request.PathValue net/http.Request.UserAgent net/textproto.MIMEHeader.Get " +
			"os.ReadDir io/ioutil.ReadDir path/filepath.Glob",
		{Role: Opens}:          "os.Open os.OpenFile os.ReadFile io/ioutil.ReadFile",
		{Role: Runs}:           "os/exec.Command",
		{Role: Runs, From: 1}:  "os/exec.CommandContext",
		{Role: Flags}:          "flag.Int flag.Int64 flag.Uint flag.Uint64 flag.String flag.FlagSet.Int flag.FlagSet.Int64 flag.FlagSet.Uint flag.FlagSet.Uint64 flag.FlagSet.String",
		{Role: Flags, Into: 1}: "flag.IntVar flag.Int64Var flag.UintVar flag.Uint64Var flag.StringVar",
		{Role: Flags, Into: 2}: "flag.FlagSet.IntVar flag.FlagSet.Int64Var flag.FlagSet.UintVar flag.FlagSet.Uint64Var flag.FlagSet.StringVar",

		{Role: Passes}: "text.Split text.SplitN text.SplitAfter text.SplitAfterN text.Cut text.CutPrefix text.CutSuffix " +
			"text.Trim text.TrimLeft text.TrimRight text.TrimSpace text.TrimPrefix text.TrimSuffix " +
			"text.TrimFunc text.TrimLeftFunc text.TrimRightFunc text.ToLower text.ToUpper text.Clone text.Replace text.ReplaceAll text.NewReader " +
			"bytes.NewBuffer bytes.NewBufferString bytes.Buffer.Bytes bytes.Buffer.String slices.Clone strconv.Unquote " +
			"path.Base path.Clean path.Ext path/filepath.Base path/filepath.Clean path/filepath.Ext path/filepath.ToSlash path/filepath.FromSlash " +
			"net/url.QueryUnescape net/url.PathUnescape encoding/hex.DecodeString " +
			"io.ReadAll io/ioutil.ReadAll io.LimitReader io.TeeReader io.NewSectionReader bufio.NewReader bufio.NewReaderSize bufio.NewScanner " +
			"bufio.Scanner.Scan bufio.Scanner.Text bufio.Scanner.Bytes bufio.Reader.ReadLine bufio.Reader.ReadSlice *.ReadString *.ReadBytes " +
			"net/textproto.NewReader net/textproto.Reader.ReadLine net/textproto.Reader.ReadLineBytes " +
			"encoding/csv.NewReader encoding/csv.Reader.Read encoding/csv.Reader.ReadAll compress/gzip.NewReader compress/zlib.NewReader " +
			"encoding/json.NewDecoder encoding/xml.NewDecoder encoding/gob.NewDecoder " +
			"os/exec.Cmd.Output os/exec.Cmd.CombinedOutput os/exec.Cmd.StdoutPipe os/exec.Cmd.StderrPipe",
		{Role: Passes, Words: true}:          "text.Fields text.FieldsFunc",
		{Role: Passes, From: 1}:              "encoding/base64.Encoding.DecodeString encoding/base32.Encoding.DecodeString",
		{Role: Passes, Sized: true}:          "bufio.Reader.Peek bytes.Buffer.Next",
		{Role: Passes, Into: 2, Sized: true}: "*.Read *.ReadAt io.ReadFull io.ReadAtLeast",
		{Role: Passes, From: 1, Into: 1}:     "io.Copy bytes.Buffer.ReadFrom",

		{Role: Parses}:           "strconv.Atoi strconv.ParseInt strconv.ParseUint",
		{Role: Unpacks}:          "*.ReadByte *.ReadRune encoding/binary.Uvarint encoding/binary.Varint encoding/binary.ReadUvarint encoding/binary.ReadVarint",
		{Role: Unpacks, From: 1}: byteOrders("Uint16 Uint32 Uint64"),

		{Role: Decodes, Into: 2}: "encoding/json.Unmarshal encoding/xml.Unmarshal encoding/asn1.Unmarshal " +
			"encoding/json.Decoder.Decode encoding/xml.Decoder.Decode encoding/xml.Decoder.DecodeElement encoding/gob.Decoder.Decode",
		{Role: Decodes, Into: 3, Sized: true}: "encoding/binary.Read",

		{Role: Builds}: "fmt.Sprintf fmt.Sprint fmt.Sprintln text.Join text.Repeat path.Join path/filepath.Join strconv.Itoa strconv.Quote " +
			"strings.Builder.String time.Time.Format os.Environ " +
			"regexp.Regexp.FindString regexp.Regexp.FindSubmatch regexp.Regexp.FindStringSubmatch regexp.Regexp.FindAllString " +
			"regexp.Regexp.FindAllSubmatch regexp.Regexp.FindAllStringSubmatch",
	}
}

func byteOrders(methods string) (names string) {
	for method := range strings.FieldsSeq(methods) {
		for _, order := range [...]string{"ByteOrder", "bigEndian", "littleEndian"} {
			names += " encoding/binary." + order + "." + method
		}
	}
	return names
}

var sourceIndex = sync.OnceValue(func() map[string]Source {
	byName := map[string]Source{}
	for source, names := range sources() {
		for _, name := range (entry{names: names}).functions() {
			byName[name] = source
		}
	}
	return byName
})

// SourceOf returns where the data of a library function comes from. The name is as for Library, or *.Name for any method.
func SourceOf(name string) (source Source, listed bool) {
	source, listed = sourceIndex()[name]
	return source, listed
}
