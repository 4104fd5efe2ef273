package unset

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/rangevet/rangevet/internal/lower/ssaquery"
	"github.com/rangevet/rangevet/internal/model/typeset"
)

// A Role is an operation that panics or blocks on a zero, in the words of a message.
type Role string

// The roles.
const (
	Divides  Role = "it is a divisor"
	Stores   Role = "an entry is stored in it"
	Calls    Role = "it is called"
	Follows  Role = "it is dereferenced"
	Sends    Role = "it is sent on"
	Receives Role = "it is received from"
	Closes   Role = "it is closed"
	// Reads is any use of a package variable. It is wrong only if an assignment has gone astray.
	Reads Role = "it is read"
)

// A Use is an operation that a zero would make panic or block.
type Use struct {
	Instr ssa.Instruction
	Value ssa.Value
	Role  Role
	// Callee is the function that Value is passed to and that gives it the role, or nil.
	Callee *ssa.Function
}

// MayBeUnset reports whether the operand is read from a field or a package variable, or is the result of a helper.
func (u Use) MayBeUnset() bool {
	helper, _ := resultOf(ssaquery.Unconverted(u.Value))
	return helper != nil || variableRead(ssaquery.Unconverted(u.Value)) != nil
}

// Uses returns those that instr makes.
func Uses(instr ssa.Instruction) (uses []Use) {
	if value, role := directUse(instr); value != nil {
		uses = append(uses, Use{instr, value, role, nil})
	}
	if load, ok := instr.(*ssa.UnOp); ok && load.Op == token.MUL {
		if g, ok := load.X.(*ssa.Global); ok && g.Object() != nil && !g.Object().Exported() {
			return []Use{{instr, load, Reads, nil}}
		}
	}
	if call, ok := instr.(ssa.CallInstruction); ok {
		callee := ssaquery.Callee(call.Common())
		for i, arg := range call.Common().Args {
			if role := RoleIn(callee, i); role != "" {
				uses = append(uses, Use{instr, arg, role, callee})
			}
		}
	}
	return uses
}

func directUse(instr ssa.Instruction) (ssa.Value, Role) {
	switch instr := instr.(type) {
	case *ssa.MapUpdate:
		return instr.Map, Stores
	case *ssa.Send:
		return instr.Chan, Sends
	case *ssa.BinOp:
		if (instr.Op == token.QUO || instr.Op == token.REM) && typeset.Is(instr.Type().Underlying(), types.IsInteger) {
			return instr.Y, Divides
		}
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			return instr.X, Receives
		}
	case ssa.CallInstruction:
		call := instr.Common()
		if builtin, ok := call.Value.(*ssa.Builtin); ok && builtin.Name() == "close" {
			return call.Args[0], Closes
		} else if call.IsInvoke() {
			return call.Value, Follows
		}
		return call.Value, Calls
	}
	needed, _ := ssaquery.Obstacle(instr)
	return needed, Follows
}

// strictReceivers lists packages whose methods, apart from String and Valid, do nothing for a nil pointer but panic.
var strictReceivers = []string{
	"sync", "sync/atomic", "bufio", "container/list", "database/sql", "encoding/csv", "encoding/json",
	"log", "log/slog", "math/rand", "net/http", "os/exec", "regexp",
}

// RoleIn returns what callee, which may be nil, does with a nil for its parameter i without asking, or "".
// It must do so at once, or for a map, anywhere.
func RoleIn(callee *ssa.Function, i int) Role {
	if callee == nil {
		return ""
	}
	if recv := callee.Signature.Recv(); callee.Blocks == nil {
		mayTakeNil := callee.Name() == "String" || callee.Name() == "Valid"
		if i == 0 && recv != nil && isPointer(recv.Type()) && !mayTakeNil && slices.Contains(strictReceivers, recv.Pkg().Path()) {
			return Follows
		}
		return ""
	}
	param := callee.Params[i]
	for _, user := range *param.Referrers() {
		value, role := directUse(user)
		if value != param || role == Divides {
			continue
		}
		if user.Block().Index == 0 || role == Stores && !foundEntry(user, func(m ssa.Value) bool { return m == param }) {
			if isTested(param) {
				break
			}
			return role
		}
	}
	return ""
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}
