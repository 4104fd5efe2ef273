// Package suites runs the tests of real packages with assertions of what rangevet concluded about them.
package suites

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/rangevet/rangevet/internal/dev/soundness/claim"
	"github.com/rangevet/rangevet/internal/dev/soundness/command"
	"github.com/rangevet/rangevet/internal/dev/soundness/instrument"
	"github.com/rangevet/rangevet/internal/dev/soundness/probe"
	"github.com/rangevet/rangevet/internal/engine"
	"github.com/rangevet/rangevet/internal/host/inprocess"
	"github.com/rangevet/rangevet/internal/host/settings"
	"github.com/rangevet/rangevet/internal/judge/level"
	"github.com/rangevet/rangevet/internal/show/report"
)

// Standard lists packages of the standard library whose tests need no network.
var Standard = strings.Fields(`
	archive/tar archive/zip bufio bytes compress/bzip2 compress/flate compress/gzip compress/lzw compress/zlib
	container/heap container/list container/ring crypto/des crypto/rc4 debug/dwarf debug/macho
	encoding/ascii85 encoding/asn1 encoding/base32 encoding/base64 encoding/binary encoding/csv encoding/gob encoding/hex
	encoding/json encoding/pem encoding/xml fmt go/build/constraint go/constant go/doc/comment go/parser go/printer go/scanner go/token go/version
	hash/adler32 hash/crc32 hash/crc64 hash/fnv html image image/color image/draw image/gif image/jpeg image/png index/suffixarray
	internal/diff internal/zstd math/big mime mime/multipart mime/quotedprintable net/mail net/url path regexp regexp/syntax
	slices sort strings text/scanner text/tabwriter text/template text/template/parse unicode unicode/utf16 unicode/utf8`)

// skipped matches the tests that count allocations, which depend on the inlining that assertions prevent.
const skipped = "(?i)alloc"

// probeDir is where, within a package, the overlay puts the probe. Any other place might be closed to it.
const probeDir = "rangevetprobe"

// A Runner tests one package after another, and analyses their dependencies once.
type Runner struct{ loader *inprocess.Loader }

// NewRunner returns a Runner for the build of the working directory.
func NewRunner() *Runner {
	return &Runner{inprocess.New(settings.Build{Tests: true}, []*analysis.Analyzer{report.Shared})}
}

// A Result says what the tests of one package reached and contradicted.
type Result struct {
	Counts     instrument.Counts
	Violations []instrument.Violation
}

// Run runs the short tests of one package. It is an error if they fail although no claim does.
func (r *Runner) Run(ctx context.Context, importPath string) (*Result, error) {
	// The package with its own tests comes apart from its external tests.
	variants, err := r.loader.Packages(ctx, importPath)
	if err != nil {
		return nil, err
	}
	pkg := variants[0].Package
	program := &instrument.Program{ProbePath: path.Join(strings.TrimSuffix(pkg.PkgPath, "_test"), probeDir)}
	files, err := probeFiles(filepath.Join(pkg.Dir, probeDir))
	if err != nil {
		return nil, err
	}
	for _, variant := range variants {
		if err := rewrite(program, variant, files); err != nil {
			return nil, err
		}
	}
	files[filepath.Join(pkg.Dir, probeDir, "table.go")] = table(program.Table())

	dir, err := os.MkdirTemp("", "rangevet-suite-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	executable, err := command.Build(ctx, dir, files, "test", "-c", "-vet=off", "-gcflags=-dwarf=false", importPath)
	if err != nil {
		return nil, err
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, executable, "-test.short", "-test.timeout=20m", "-test.skip="+skipped)
	cmd.Dir, cmd.Stdout, cmd.Stderr = pkg.Dir, &stdout, &stderr
	failure := cmd.Run()

	result := new(Result)
	if result.Counts, result.Violations, err = program.Read(pkg.Fset, stderr.String()); err != nil {
		return nil, err
	}
	if failure != nil && len(result.Violations) == 0 {
		return nil, fmt.Errorf("the tests fail: %w\n%s", failure, command.Tail(stdout.String()+reportLines.ReplaceAllString(stderr.String(), "")))
	}
	return result, nil
}

func probeFiles(dir string) (map[string][]byte, error) {
	files := map[string][]byte{}
	entries, err := probe.Source.ReadDir(".")
	for _, entry := range entries {
		if files[filepath.Join(dir, entry.Name())], err = probe.Source.ReadFile(entry.Name()); err != nil {
			break
		}
	}
	return files, err
}

var reportLines = regexp.MustCompile(probe.Prefix + ".*\n")

// rewrite adds the files of one variant, with their assertions.
func rewrite(program *instrument.Program, variant *inprocess.Result, files map[string][]byte) error {
	claims, err := claim.Collect(variant.ResultOf[report.Shared].(*engine.Package), claim.UpTo(level.Certain), nil)
	if err != nil {
		return err
	}
	pkg := variant.Package
	for _, file := range pkg.Syntax {
		name := pkg.Fset.File(file.FileStart).Name()
		if !slices.Contains(pkg.GoFiles, name) {
			continue // An overlay cannot replace what cgo writes.
		}
		text, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		files[name] = program.Rewrite(instrument.Source{Fset: pkg.Fset, Info: pkg.TypesInfo, File: file, Text: text}, claims)
	}
	return nil
}

// table returns a file of package probe that sets its claims.
func table(claims []probe.Claim) []byte {
	text := []byte("package probe\nfunc init() { Claims = table }\nvar table = []Claim{\n")
	for _, c := range claims {
		text = fmt.Appendf(text, "%s,\n", strings.ReplaceAll(fmt.Sprintf("%#v", c), "probe.", ""))
	}
	return append(text, "}\n"...)
}
