package main

import "./a"

func main() { a.At(nil, 0) }
