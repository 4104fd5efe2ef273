package escape

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Family is the slices and arrays of one function that may share their elements, all of which it has made itself.
type Family struct {
	Members []ssa.Value
	// Roots lists the members that are allocations.
	Roots []ssa.Value
	// Writes holds the values that each store and append puts in, and Order lists those instructions.
	Writes map[ssa.Instruction][]ssa.Value
	Order  []ssa.Instruction
	// Leaks lists the instructions from which on anything may write the elements.
	Leaks []ssa.Instruction
	// ShowsZeros says that a member may have an element that nothing has written.
	ShowsZeros bool
	// Home is the last block before which no member exists.
	Home *ssa.BasicBlock

	has map[ssa.Value]bool
}

// FamilyOf returns the family of a slice or of a pointer to an array, or nil if some of it comes from elsewhere.
func FamilyOf(v ssa.Value) *Family {
	f := &Family{Writes: map[ssa.Instruction][]ssa.Value{}, has: map[ssa.Value]bool{}}
	f.add(v)
	for i := 0; i < len(f.Members); i++ {
		if member := f.Members[i]; typeset.Core(member.Type()) == nil || !f.noteOrigin(member) {
			return nil
		}
		for _, user := range *f.Members[i].Referrers() {
			f.noteUse(f.Members[i], user)
		}
	}
	if len(f.Members) == 0 {
		return nil
	}
	f.Home = f.findHome()
	return f
}

func (f *Family) add(v ssa.Value) {
	if _, isNil := v.(*ssa.Const); !isNil && !f.has[v] {
		f.has[v], f.Members = true, append(f.Members, v)
	}
}

func (f *Family) noteOrigin(v ssa.Value) (inView bool) {
	switch v := v.(type) {
	case *ssa.Alloc:
		f.Roots = append(f.Roots, v)
		return typeset.Array(v.Type()) != nil
	case *ssa.MakeSlice:
		f.Roots, f.ShowsZeros = append(f.Roots, v), f.ShowsZeros || !isZero(v.Len)
	case *ssa.Slice:
		f.add(v.X)
		f.ShowsZeros = f.ShowsZeros || !staysWithinWritten(v)
	case *ssa.Phi:
		for _, edge := range v.Edges {
			f.add(edge)
		}
		return typeset.Array(v.Type()) == nil
	case *ssa.Call:
		if !ssaquery.IsBuiltin(v, "append") {
			return false
		}
		f.add(v.Call.Args[0])
		if values, listed := ssaquery.Listed(v.Call.Args[1]); listed {
			f.Writes[v], f.Order = values, append(f.Order, v)
		} else {
			f.Leaks = append(f.Leaks, v)
		}
	default:
		return false
	}
	return true
}

func (f *Family) noteUse(member ssa.Value, user ssa.Instruction) {
	switch user := user.(type) {
	case *ssa.DebugRef, *ssa.BinOp, *ssa.UnOp, *ssa.Return:
	case *ssa.Slice:
		f.add(user)
	case *ssa.Phi:
		f.add(user)
	case *ssa.IndexAddr:
		_, isArray := member.(*ssa.Alloc)
		for _, access := range *user.Referrers() {
			switch _, named := access.(*ssa.DebugRef); {
			case named:
			case By(access, user) == Reads && !isClosure(access):
				f.ShowsZeros = f.ShowsZeros || isArray
			case By(access, user) == Stores:
				f.Writes[access], f.Order = []ssa.Value{access.(*ssa.Store).Val}, append(f.Order, access)
			default:
				f.Leaks = append(f.Leaks, access)
			}
		}
	case *ssa.Call:
		switch args := user.Call.Args; {
		case ssaquery.IsBuiltin(user, "append") && args[0] == member:
			f.add(user)
		case ssaquery.IsBuiltin(user, "len"), ssaquery.IsBuiltin(user, "cap"), ssaquery.IsBuiltin(user, "append"):
		case ssaquery.IsBuiltin(user, "copy") && args[0] != member:
		default:
			f.Leaks = append(f.Leaks, user)
		}
	default:
		f.Leaks = append(f.Leaks, user)
	}
}

func isClosure(instr ssa.Instruction) bool {
	_, ok := instr.(*ssa.MakeClosure)
	return ok
}

// staysWithinWritten reports whether s plainly has no element that its operand lacks, or that a literal leaves out.
func staysWithinWritten(s *ssa.Slice) bool {
	if s.High != nil && isZero(s.High) {
		return true
	}
	if array, ok := s.X.(*ssa.Alloc); ok {
		isOther := func(user ssa.Instruction) bool { _, ok := user.(*ssa.IndexAddr); return !ok }
		filled := slices.DeleteFunc(slices.Clone(*array.Referrers()), isOther)
		return array.Comment == "slicelit" && int64(len(filled)) == typeset.Core(typeset.Elem(array.Type())).(*types.Array).Len()
	}
	high := s.High
	if less, ok := high.(*ssa.BinOp); ok && less.Op == token.SUB {
		if c, fixed := less.Y.(*ssa.Const); fixed && c.Value != nil && constant.Sign(c.Value) >= 0 {
			high = less.X
		}
	}
	length, isCall := high.(*ssa.Call)
	return high == nil || isCall && ssaquery.IsBuiltin(length, "len") && length.Call.Args[0] == s.X
}

func isZero(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && (c.Value == nil || constant.Sign(c.Value) == 0)
}

// Aligned reports whether element i of a member is certainly element i of the only root.
func (f *Family) Aligned(member ssa.Value) bool {
	if s, ok := member.(*ssa.Slice); ok && s.Low == nil {
		member = s.X
	}
	// Away from home, a root may run again while the family lives on.
	return len(f.Roots) == 1 && member == f.Roots[0] && member.(ssa.Instruction).Block() == f.Home
}

func (f *Family) findHome() *ssa.BasicBlock {
	home := f.Members[0].(ssa.Instruction).Block()
	for _, member := range f.Members {
		b := member.(ssa.Instruction).Block()
		if _, isPhi := member.(*ssa.Phi); isPhi {
			b = b.Idom()
		}
		for !home.Dominates(b) {
			home = home.Idom()
		}
	}
	return home
}
