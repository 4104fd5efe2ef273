package contract

// timeEntries covers the parts of a date and of the time of day.
func timeEntries() []entry {
	// The first use of the local zone loads it, but no other package can see that.
	return []entry{
		{names: "time.Time.Month", signature: "t -> n", ensures: "n >= 1; n <= 12"},
		{names: "time.Time.Weekday", signature: "t -> n", ensures: "n >= 0; n <= 6"},
		{names: "time.Time.Day", signature: "t -> n", ensures: "n >= 1; n <= 31"},
		{names: "time.Time.YearDay", signature: "t -> n", ensures: "n >= 1; n <= 366"},
		{names: "time.Time.Hour", signature: "t -> n", ensures: "n >= 0; n <= 23"},
		{names: "time.Time.Minute time.Time.Second", signature: "t -> n", ensures: "n >= 0; n <= 59"},
		{names: "time.Time.Date", signature: "t -> year month day", ensures: "month >= 1; month <= 12; day >= 1; day <= 31"},
		{names: "time.Time.Clock", signature: "t -> h m s", ensures: "h >= 0; h <= 23; m >= 0; m <= 59; s >= 0; s <= 59"},
	}
}
