// Package demo has one bug for each analyzer of rangevet.
package demo

import (
	"errors"
	"strconv"
)

// Total runs one day too far.
func Total(rainfall []int) int {
	total := 0
	for day := 0; day <= len(rainfall); day++ {
		total += rainfall[day]
	}
	return total
}

// Discount never gives the larger one.
func Discount(units int) int {
	if units >= 10 {
		return 5
	} else if units >= 100 {
		return 15
	}
	return 0
}

// Price loses the surcharge.
func Price(goods int, express bool) (int, string) {
	var surcharge int
	note := "standard"
	if express {
		surcharge := 500
		note = "express +" + strconv.Itoa(surcharge)
	}
	return goods + surcharge, note
}

// Share forgets that nobody may have paid.
func Share(bill int, guests []string, paying bool) int {
	payers := 0
	if paying {
		payers = len(guests) + 1
	}
	return bill / payers
}

// Header lets through a name that is one byte too long.
func Header(name string) (byte, error) {
	if len(name) > 256 {
		return 0, errors.New("name too long")
	}
	return byte(len(name)), nil
}
