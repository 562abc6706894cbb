name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  ci:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # One check builds the client of the last release.
          fetch-depth: 0
          persist-credentials: false
      # The outside evidence is not part of the repository.
      - run: .ci/run --without-shared
