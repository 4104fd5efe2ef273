package p

func Sections(buf []byte, head, keys, values, tail uint16) {
	h, k, v, t := int(head), int(keys), int(values), int(tail)
	if h+k > v || v+k > t || 2*t+h > len(buf) || k == 0 {
		return
	}
	_ = buf[3*h+4*k-1] // safe
	_ = buf[3*h+4*k]   // unknown
}
