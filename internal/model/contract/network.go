package contract

// networkEntries covers addresses, headers and forms.
func networkEntries() []entry {
	noValue := []outcome{{"len(s) == 0", "{m} has no {key}", `""`, other}}
	return []entry{
		// The first canonical key fills a table under a lock.
		{names: "net/http.Header.Get net/textproto.MIMEHeader.Get net/mail.Header.Get", signature: "m key -> s", outcomes: noValue, traits: writesAnything},
		{
			names: "net/http.Header.Values net/textproto.MIMEHeader.Values", signature: "m key -> r", traits: writesAnything,
			outcomes: []outcome{{"len(r) == 0", "{m} has no {key}", "no values", other}},
		},
		{names: "net/url.Values.Get", signature: "m key -> s", outcomes: noValue},
		{names: "net/http.Request.FormValue net/http.Request.PostFormValue", signature: "m key -> s", outcomes: noValue, traits: writesAnything},
		{
			names: "net/http.Request.UserAgent net/http.Request.Referer", signature: "r -> s", traits: writesAnything,
			outcomes: []outcome{{"len(s) == 0", "{r} lacks that header", `""`, other}},
		},

		{
			names: "net.SplitHostPort", signature: "s -> host port err", ensures: "len(host) <= len(s); len(port) <= len(s); set(err) == 0 => len(host) + len(port) < len(s)",
			outcomes: []outcome{{"len(host) == 0; set(err) == 0", "{s} is only a port", "an empty host", rare}},
		},
		{
			names: "net.ParseIP", signature: "s -> r", traits: writesAnything,
			ensures:  "len(r) <= 16; set(r) == 1 => len(r) == 16; len(r) >= 1 => len(r) == 16; set(r) == 0 => len(r) == 0",
			outcomes: []outcome{{"len(r) == 0; set(r) == 0", "{s} is no address", "nil", rare}},
		},
		{
			names: "net.IP.To4", signature: "ip -> r",
			ensures:  "len(r) <= 4; len(r) <= len(ip); set(r) == 1 => len(r) == 4; len(r) >= 1 => len(r) == 4; set(r) == 0 => len(r) == 0; len(ip) == 4 => len(r) == 4",
			outcomes: []outcome{{"len(r) == 0; set(r) == 0", "{ip} is no IPv4 address", "nil", rare}},
		},
		{
			names: "net.IP.To16", signature: "ip -> r",
			ensures: "len(r) <= 16; set(r) == 1 => len(r) == 16; len(r) >= 1 => len(r) == 16; set(r) == 0 => len(r) == 0;" +
				"len(ip) == 4 => len(r) == 16; len(ip) == 16 => len(r) == 16",
		},
		{names: "net/netip.Prefix.Bits", signature: "p -> n", ensures: "n >= -1; n <= 128", outcomes: []outcome{{"n == -1", "{p} is not valid", "-1", rare}}},
	}
}
