# This workflow has never run, because the project has not been on GitHub. It only calls scripts that run anywhere.
name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    container:
      image: debian:12
      options: --init
    steps:
      - name: Install what the checkout and the SDK need
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates curl git libicu72
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run
      - if: github.ref_type == 'tag'
        run: tools/release
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v4
        with:
          name: edgedenoise-${{ github.ref_name }}
          path: artifacts/release

  arm64:
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run --kernels
