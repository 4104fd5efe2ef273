# Save as .github/workflows/rangevet.yml.
name: rangevet

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read
  security-events: write

jobs:
  rangevet:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # This also saves Go's build cache, where rangevet keeps its results.
      - uses: actions/setup-go@v5
        with:
          go-version: "1.26"
      - name: Install rangevet
        env:
          RANGEVET_URL: ${{ vars.RANGEVET_URL }} # your copy of the rangevet repository
        run: |
          git clone --depth 1 "$RANGEVET_URL" "$RUNNER_TEMP/rangevet"
          go install -C "$RUNNER_TEMP/rangevet" ./cmd/rangevet
      - name: Analyse
        run: rangevet -format=sarif ./... > rangevet.sarif
      # Findings fail the step above, and must be uploaded all the same.
      - uses: github/codeql-action/upload-sarif@v4
        if: ${{ !cancelled() && hashFiles('rangevet.sarif') != '' }}
        with:
          sarif_file: rangevet.sarif
          category: rangevet
