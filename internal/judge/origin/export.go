package origin

import (
	"encoding/binary"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
)

// A table is what an imported package has exported.
type table struct {
	summaries map[string]*summary
	settings  map[*types.Var]bool
}

// Export returns the summaries of the functions that other packages can call, and the package's settings, as deterministic bytes.
// Each record is a name and some numbers. A setting has none.
func (a *Analysis) Export() (data []byte) {
	record := func(name string, numbers []uint64) {
		data = append(binary.AppendUvarint(data, uint64(len(name))), name...)
		data = binary.AppendUvarint(data, uint64(len(numbers)))
		for _, n := range numbers {
			data = binary.AppendUvarint(data, n)
		}
	}
	for _, fn := range a.pkg.Functions {
		if s := a.summaries[fn]; fn.Parent() == nil && token.IsExported(fn.Name()) && s.isTelling() {
			record(ssaquery.QualifiedName(fn), s.numbers())
		}
	}
	forEachField(a.pkg.Types, func(name string, field *types.Var) {
		if field.Exported() && a.isSetting(field, nil) && a.settingKind(field) == Setting {
			record(name, nil)
		}
	})
	return data
}

// forEachField visits the fields of the exported structs of a package, each with a name.
func forEachField(pkg *types.Package, visit func(string, *types.Var)) {
	for _, name := range pkg.Scope().Names() {
		declared, _ := pkg.Scope().Lookup(name).(*types.TypeName)
		if declared == nil || !declared.Exported() {
			continue
		}
		if s, ok := declared.Type().Underlying().(*types.Struct); ok {
			for i := range s.NumFields() {
				visit(name+" "+strconv.Itoa(i), s.Field(i))
			}
		}
	}
}

func (s *summary) isTelling() bool {
	return s.written != 0 || slices.ContainsFunc(slices.Concat(s.results, s.fills), func(f flow) bool {
		return f[content].from != 0 || f[content].Kind == Fixed || f[content].Kind.IsOutside()
	})
}

func (s *summary) numbers() []uint64 {
	numbers := []uint64{uint64(s.written), uint64(len(s.results))}
	for _, f := range slices.Concat(s.results, s.fills) {
		for _, o := range f {
			numbers = append(numbers, uint64(o.Kind)<<1|parsedBit(o), uint64(o.from), uint64(o.holders), uint64(o.paths))
		}
	}
	return numbers
}

func parsedBit(o Origin) uint64 {
	if o.Parsed {
		return 1
	}
	return 0
}

func summaryFrom(numbers []uint64) *summary {
	const perOrigin = 4
	origin := func(n []uint64) Origin {
		return Origin{Kind: Kind(n[0] >> 1), Parsed: n[0]&1 != 0, from: inputs(n[1]), holders: inputs(n[2]), paths: inputs(n[3])}
	}
	var flows []flow
	for n := range slices.Chunk(numbers[2:], aspects*perOrigin) {
		flows = append(flows, flow{origin(n), origin(n[perOrigin:]), origin(n[2*perOrigin:])})
	}
	results := flows[:numbers[1]]
	for i := range results {
		// What one package keeps for itself is foreign to the next.
		results[i] = results[i].each(func(o Origin) Origin {
			if o = o.atLeast(Own); o.Kind == Own {
				o.Kind = Foreign
			}
			return o
		})
	}
	return &summary{written: inputs(numbers[0]), results: results, fills: flows[numbers[1]:]}
}

func (a *Analysis) tableOf(pkg *types.Package) *table {
	if a.tables[pkg] != nil {
		return a.tables[pkg]
	}
	t, data := &table{map[string]*summary{}, map[*types.Var]bool{}}, a.imported(pkg)
	next := func() uint64 {
		n, size := binary.Uvarint(data)
		if size <= 0 {
			panic("origin: damaged fact")
		}
		data = data[size:]
		return n
	}
	settings := map[string]bool{}
	for len(data) > 0 {
		size := next()
		name := string(data[:size])
		data = data[size:]
		numbers := make([]uint64, next())
		for i := range numbers {
			numbers[i] = next()
		}
		if len(numbers) == 0 {
			settings[name] = true
		} else {
			t.summaries[name] = summaryFrom(numbers)
		}
	}
	if len(settings) > 0 {
		forEachField(pkg, func(name string, field *types.Var) { t.settings[field] = settings[name] })
	}
	a.tables[pkg] = t
	return t
}

func (a *Analysis) importedSettings(pkg *types.Package) map[*types.Var]bool {
	return a.tableOf(pkg).settings
}
