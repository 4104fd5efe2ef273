package main

// A plugin's host and an external test can use what a command exports.
type Table struct{ cells [2]int }

func (t *Table) At(i int) int { return t.cells[i] } // unknown

func main() { new(Table).At(1) }
