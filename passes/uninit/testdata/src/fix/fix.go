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
