package a

import "strings"

func firstPage(list func(cursor string, limit int64) string) string {
	var cursor string
	var limit int
	next := list(cursor, int64(limit))
	cursor, limit = next, 50
	return list(cursor, int64(limit))
}

func argumentInCondition(send func(text, mode string) bool) {
	var mode string
	if !send("hello", mode) {
		mode = "urgent"
		send("hello", mode)
	}
}

func firstOffset(packet []byte, skip int) (byte, byte) {
	var at int
	kind := packet[at+1]
	at = skip
	return kind, packet[at+1]
}

func testedTooEarly(read func() string, isValid func(string) bool) string {
	var name, title, label string
	if !strings.HasSuffix(name, ".txt") { // want `set only later`
		name = read()
	}
	if isValid(title) { // want `set only later`
		title = read()
	}
	if len(label) > 8 { // want `set only later`
		label = read()
	}
	return name + title + label
}

func convertedForArithmetic(count func() int) (float64, int) {
	var hits int
	share := float64(hits) / 100 // want `set only later`
	hits = count()
	return share, hits
}
