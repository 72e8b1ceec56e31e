name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          path: steinpi
      # The reference material is other people's and lives in a repository of its own; see docs/internals/architecture.md.
      # A fork has none, and .ci/run then lists what it skipped.
      - uses: actions/checkout@v5
        if: vars.SHARED_REPOSITORY != ''
        with:
          repository: ${{ vars.SHARED_REPOSITORY }}
          token: ${{ secrets.SHARED_TOKEN || github.token }}
          persist-credentials: false
          path: shared
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - run: steinpi/.ci/run
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: results
          path: steinpi/artifacts/gate.*
