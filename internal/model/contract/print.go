package contract

// printEntries covers the printing functions of fmt.
func printEntries() []entry {
	return []entry{
		{names: "fmt.Errorf", signature: "format args -> err", ensures: "set(err) == 1", traits: formats},
		{names: "fmt.Sprint fmt.Sprintf fmt.Print fmt.Printf fmt.Println fmt.Fprint fmt.Fprintf fmt.Fprintln", traits: formats},
		{names: "fmt.Sprintln", signature: "args -> s", ensures: "len(s) >= 1", traits: formats},
	}
}
