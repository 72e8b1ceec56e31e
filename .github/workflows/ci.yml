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
      - uses: actions/checkout@v4
        with:
          path: steinpi
      # The reference material is other people's and lives in a repository of its own; see docs/internals/architecture.md.
      # A fork has none, and .ci/run then lists what it skipped.
      - uses: actions/checkout@v4
        if: vars.SHARED_REPOSITORY != ''
        with:
          repository: ${{ vars.SHARED_REPOSITORY }}
          path: shared
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: steinpi/.ci/run
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results
          path: steinpi/artifacts/gate.*
