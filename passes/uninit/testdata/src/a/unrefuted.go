package a

type tally struct{ n int }

type tallyRef = *tally

func (t tallyRef) add() { t.n++ }

func setThroughAlias() int {
	var t tally
	t.add()
	return 10 / t.n
}

func infinity() float64 {
	var zero int
	return 1 / float64(zero)
}

func mayBeNaN(g float64) float64 {
	var f float64
	f /= g
	return f * 2
}

func floatProduct(factors []float64) (product float64) {
	for _, f := range factors {
		product *= f // want `^product is always 0 or NaN here`
	}
	return product
}
