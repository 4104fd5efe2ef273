- id: rangevet
  name: rangevet
  description: Find out-of-range indices, divisions by zero, dead branches, forgotten assignments and overflows.
  language: golang
  # An edit can cause a finding in another package, and unchanged packages come from the cache.
  entry: rangevet ./...
  pass_filenames: false
  types: [go]
