package possible

func firstPage(list func(cursor string, limit int64) string) string {
	var cursor string
	var limit int
	next := list(cursor, int64(limit)) // want `set only later` `set only later`
	cursor, limit = next, 50
	return list(cursor, int64(limit))
}

func argumentInCondition(send func(text, mode string) bool) {
	var mode string
	if !send("hello", mode) { // want `set only later`
		mode = "urgent"
		send("hello", mode)
	}
}

func firstOffset(packet []byte, skip int) (byte, byte) {
	var at int
	kind := packet[at+1] // want `set only later`
	at = skip
	return kind, packet[at+1]
}
