package fix

func price(goods int, express bool, log func(int)) int {
	var surcharge int
	if express {
		surcharge := 500
		log(surcharge)
	}
	return goods + surcharge // want `^surcharge is always 0 here: the := at line 6 declares another surcharge$`
}

// With = this would not compile.
func twoNames(goods int, quote func() (int, string), log func(int, string)) int {
	var surcharge int
	if goods > 0 {
		surcharge, note := quote()
		log(surcharge, note)
	}
	return goods + surcharge // want `declares another surcharge`
}

// With = the index would no longer be proved.
func opensCheck(far bool, pick func() int) int {
	var at int
	if far {
		at := pick()
		println(at)
	}
	return [4]int{}[at] // want `declares another at`
}

// With = the error from before would be lost.
func overwritesAnother(first func() error, quote func() (int, error)) (int, error) {
	var surcharge int
	err := first()
	if err != nil {
		surcharge, err := quote()
		println(surcharge, err)
	}
	return 1 + surcharge, err // want `declares another surcharge`
}

// With = the goroutine would race.
func concurrent(quote func() int) int {
	var surcharge int
	go func() {
		surcharge := quote()
		println(surcharge)
	}()
	return 1 + surcharge // want `declares another surcharge`
}
