package generate

// reader slices a buffer by what an io.Reader read, or calls a binary.ByteOrder. Each reader keeps the contract of Read.
func (s *scene) reader() string {
	const order = "var order binary.ByteOrder = binary.‹Big¦Little›Endian; if c { order = «binary.NativeEndian¦@lax{binary.BigEndian, h}» }\n"
	s.apply(at("site",
		"m, _ := r.Read(«$buf¦make([]byte, 9)»); _ = $buf[m:]",
		"m, _ := r.Read($buf); «_ = $buf[:m]¦_ = $buf[m]¦_ = $buf[m-1]»",
		"m, err := r.Read($buf); if err == nil« && m > 0¦» { _ = $buf[m-1] }",
		"m, _ := r.Read($buf); "+somehow("$buf = $buf[«:¦:0:0»]")+"; _ = $buf[:m]",
		"for at, i := 0, 0; i < 3; i++ { m, _ := r.Read($buf[«at¦0»:]); at += m; _ = $buf[:at] }",
		"r = &@meddler{r, h}; m, _ := r.Read(h.@buf); _ = h.@buf[:m]\n\ntype @meddler struct{ r io.Reader; h *@holder }\n"+
			"func (v *@meddler) Read(p []byte) (int, error) { «_ = v.h¦v.h.@buf = nil»; return v.r.Read(p) }",
		"clear($buf); _, _ = r.Read(«make([]byte, 1)¦$buf»); if len($buf) > 0 { _ = [1]int{}[$buf[0]] }",
		"if len($buf) > 0 { $buf[0] = 0; _, _ = r.Read(«b¦$buf»); _ = [1]int{}[$buf[0]] }",
		order+"_ = order.Uint16(b) /* may fail */\n_ = b[1]",
		order+"if len(h.@buf) >= 4 { _ = order.Uint32(h.@buf); _ = h.@buf[3] }",
		"var order binary.ByteOrder = binary.BigEndian; if len(b) >= 2 { b[1] = 0; order.PutUint16(«make([]byte, 2)¦b», 7); _ = [1]int{}[b[1]] }",
		"var order binary.ByteOrder = binary.LittleEndian; if len(b) >= 2 { _ = make([]bool, «1<<16¦1<<8»)[order.Uint16(b)] }",
	))
	s.fill("buf", "buf", "h.@buf")
	s.require("type @holder struct{ @buf []byte }")
	s.offer("lax", `type @lax struct{ binary.ByteOrder; h *@holder }
		func (@lax) Uint16([]byte) uint16 { return 0 }
		func (v @lax) Uint32([]byte) uint32 { v.h.@buf = nil; return 0 }`)
	s.offer("trickle", `type @trickle struct{ rest string }
		func (v *@trickle) Read(p []byte) (int, error) { m := copy(p, v.rest[:min(len(v.rest), 2)]); v.rest = v.rest[m:]; return m, nil }`)
	return `var r io.Reader = strings.NewReader(s)
		if k&1 == 0 { r = ‹&@trickle{t}¦bytes.NewBufferString(t)¦io.LimitReader(r, 3)¦bufio.NewReaderSize(r, 16)› }
		buf, h := make([]byte, n&7), &@holder{make([]byte, n&7)}
		_, _, _ = r, buf, h
		$site`
}
