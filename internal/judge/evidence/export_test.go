package evidence

// RuleNames returns the names of the rules, and whether each can make a finding at the default level.
func RuleNames() map[string]bool {
	names := map[string]bool{}
	for _, r := range rules {
		names[r.name] = r.direct != never
	}
	return names
}
