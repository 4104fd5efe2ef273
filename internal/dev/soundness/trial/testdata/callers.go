// A function takes its ranges from its callers only if they are all known.
package callers

var (
	table  [4]int
	stored func(int) int
)

func viaVariable(i int) int { return table[i] }

func ThroughVariable(i int) int {
	f := viaVariable
	stored = f
	return f(1) + stored(i)
}

func viaInstance[T any](i int) int { return table[i] }

func ThroughInstance(i int) int {
	f := viaInstance[string]
	stored = f
	return f(1) + stored(i)
}

type base struct{}

func (base) promoted(i int) int { return table[i] }
func (base) bound(i int) int    { return table[i] }
func (base) required(i int) int { return table[i] }

type outer struct{ base }

func ThroughPromotion(i int) int {
	return base{}.promoted(1) + interface{ promoted(int) int }(outer{}).promoted(i)
}

func ThroughMethodValue(i int) int {
	f := base{}.bound
	return base{}.bound(1) + f(i)
}

func require[T interface{ required(int) int }](x T, i int) int { return x.required(i) }

func ThroughConstraint(i int) int { return base{}.required(1) + require(base{}, i) }

func ThroughDefer(i int) {
	f := func(i int) { table[i]++ }
	f(1)
	defer f(i)
}

func twice(i int) int { return table[i] }

func TwoCallsOneMention(i int) int {
	f := twice
	stored = twice
	return f(1) + f(2) + stored(i)
}
