package contract

// timeEntries covers the parts of a date and of the time of day, their names, and tickers.
func timeEntries() []entry {
	// The first use of the local zone loads it, but no other package can see that.
	return []entry{
		{names: "time.Time.Month", signature: "t -> n", ensures: "n >= 1; n <= 12", outcomes: []outcome{{"n == 12", "{t} is in December", "12", other}}},
		{names: "time.Time.Weekday", signature: "t -> n", ensures: "n >= 0; n <= 6", outcomes: []outcome{{"n == 0", "{t} is a Sunday", "0", other}}},
		{names: "time.Time.Day", signature: "t -> n", ensures: "n >= 1; n <= 31", outcomes: []outcome{{"n == 31", "{t} is the last day of a long month", "31", other}}},
		{names: "time.Time.YearDay", signature: "t -> n", ensures: "n >= 1; n <= 366", outcomes: []outcome{{"n == 366", "{t} ends a leap year", "366", other}}},
		{names: "time.Time.Hour", signature: "t -> n", ensures: "n >= 0; n <= 23"},
		{names: "time.Time.Minute time.Time.Second", signature: "t -> n", ensures: "n >= 0; n <= 59"},
		{names: "time.Time.Date", signature: "t -> year month day", ensures: "month >= 1; month <= 12; day >= 1; day <= 31"},
		{names: "time.Time.Clock", signature: "t -> h m s", ensures: "h >= 0; h <= 23; m >= 0; m <= 59; s >= 0; s <= 59"},
		{names: "time.Time.ISOWeek", signature: "t -> year week", ensures: "week >= 1; week <= 53"},
		// UnmarshalBinary accepts any 30 bits here, so the result can exceed the documented 999999999.
		{names: "time.Time.Nanosecond", signature: "t -> n", ensures: "n >= 0; n <= 0x3fffffff"},

		{names: "time.Month.String", signature: "m -> s", ensures: "len(s) >= 3"},
		{names: "time.Weekday.String", signature: "d -> s", ensures: "len(s) >= 6"},
		{names: "time.Duration.String", signature: "d -> s", ensures: "len(s) >= 2; len(s) <= 32"},

		{names: "time.NewTicker", signature: "d -> t", requires: "d >= 1", ensures: "set(t) == 1", traits: writesAnything},
		{names: "time.Ticker.Reset", signature: "t d", requires: "d >= 1", traits: writesAnything},
	}
}
