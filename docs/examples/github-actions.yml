# Save as .github/workflows/rangevet.yml, in a module that has rangevet as a tool.
name: rangevet

on:
  push:
    branches: [main]
  pull_request:

permissions:
  actions: read # the upload needs it in a private repository
  contents: read
  security-events: write

jobs:
  rangevet:
    runs-on: ubuntu-latest
    env:
      CACHED: |
        ~/.cache/go-build
        ~/go/pkg/mod
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
          cache: false # its own cache is saved only if the job passes
      # rangevet keeps its results in Go's build cache.
      - id: cache
        uses: actions/cache/restore@v4
        with:
          path: ${{ env.CACHED }}
          key: rangevet-${{ runner.os }}-${{ hashFiles('go.mod') }}-${{ github.sha }}
          restore-keys: rangevet-${{ runner.os }}-${{ hashFiles('go.mod') }}-
      - name: Analyse
        run: go tool rangevet -format=sarif ./... > rangevet.sarif
      # Findings fail the step above. The next two must run all the same.
      - uses: actions/cache/save@v4
        if: ${{ !cancelled() && steps.cache.outputs.cache-hit != 'true' }}
        with:
          path: ${{ env.CACHED }}
          key: ${{ steps.cache.outputs.cache-primary-key }}
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() && hashFiles('rangevet.sarif') != '' }}
        with:
          sarif_file: rangevet.sarif
          category: rangevet
