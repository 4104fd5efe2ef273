package contract

// cryptoEntries covers the packages below crypto. Most of them lock, to build tables or to test themselves on first use.
func cryptoEntries() []entry {
	// Each exact length is two requirements, so that a finding says which way it is missed.
	const (
		short = "len(key) >= 32; len(key) <= 32"
		long  = "len(key) >= 64; len(key) <= 64"
	)
	return []entry{
		{names: "crypto.Hash.Size", signature: "h -> n", requires: "h >= 1", ensures: "n >= 16; n <= 64"},
		{names: "crypto/sha3.SumSHAKE128 crypto/sha3.SumSHAKE256", signature: "data n -> r", count: "n", requires: "n >= 0", ensures: "len(r) == n", traits: writesAnything},
		// In FIPS 140-only mode these can return an error before they look at n.
		{names: "crypto/hkdf.Key", signature: "hash secret salt info n -> r err", ensures: "set(err) == 0 => len(r) == n", traits: writesAnything},
		{names: "crypto/hkdf.Expand", signature: "hash key info n -> r err", ensures: "set(err) == 0 => len(r) == n", traits: writesAnything},
		{names: "crypto/pbkdf2.Key", signature: "hash password salt rounds n -> r err", ensures: "set(err) == 0 => len(r) == n", traits: writesAnything},

		{names: "crypto/subtle.ConstantTimeCompare", signature: "a b -> r", ensures: "r >= 0; r <= 1; r == 1 => len(a) == len(b)"},
		{names: "crypto/subtle.ConstantTimeByteEq crypto/subtle.ConstantTimeEq crypto/subtle.ConstantTimeLessOrEq", signature: "x y -> r", ensures: "r >= 0; r <= 1"},
		{names: "crypto/subtle.ConstantTimeCopy", signature: "v dst src", requires: "len(dst) >= len(src); len(dst) <= len(src)", traits: writesElements},
		{
			names: "crypto/subtle.XORBytes", signature: "dst a b -> n", traits: writesElements,
			ensures: "n >= 0; n <= len(dst); n <= len(a); n <= len(b); len(a) <= len(b) => n == len(a); len(b) <= len(a) => n == len(b)",
		},
		{names: "crypto/rc4.Cipher.XORKeyStream", signature: "c dst src", requires: "len(dst) >= len(src)", traits: writesAnything},

		{
			names: "crypto/ed25519.GenerateKey", signature: "random -> public private err", traits: writesAnything,
			ensures: "set(err) == 0 => len(public) == 32; set(err) == 0 => len(private) == 64",
		},
		{names: "crypto/ed25519.NewKeyFromSeed", signature: "key -> r", requires: short, ensures: "len(r) == 64", traits: writesAnything},
		{names: "crypto/ed25519.PrivateKey.Public", signature: "key -> r", requires: "len(key) >= 32", ensures: "set(r) == 1"},
		{names: "crypto/ed25519.PrivateKey.Seed", signature: "key -> r", requires: "cap(key) >= 32", ensures: "len(r) == 32"},
		{names: "crypto/ed25519.Sign", signature: "key message -> r", requires: long, ensures: "len(r) == 64", traits: writesAnything},
		{names: "crypto/ed25519.Verify crypto/ed25519.VerifyWithOptions", signature: "key", requires: short, traits: writesAnything},

		{names: "crypto/tls.Config.SetSessionTicketKeys", signature: "c keys", requires: "len(keys) >= 1", traits: writesAnything},
	}
}
