name: Release

# A tag gets a draft release, which somebody has to publish. Nothing goes to a registry.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: release-${{ github.ref }}

defaults:
  run:
    shell: bash

jobs:
  program:
    name: Build on ${{ matrix.runner }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    env:
      CARGO_PROFILE_RELEASE_STRIP: symbols
      # So that the program needs no Visual C++ runtime beside it.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install --requirement .ci/wheel-requirements.txt
      - name: Build the wheel for glibc 2.17 and later
        if: runner.os == 'Linux'
        run: |
          python -m pip install ziglang==0.17.1
          maturin build --release --out dist --zig --compatibility manylinux2014
      - name: Build the wheel
        if: runner.os != 'Linux'
        run: maturin build --release --out dist
      - name: Try the wheel, and take the plain program from it
        # The action looks for the program under this name.
        run: |
          python -m pip install --no-index --find-links dist ifc-gauge
          ifc-gauge certify --out "$RUNNER_TEMP/reports"
          [[ $RUNNER_OS == Windows ]] && suffix=.exe || suffix=
          cp "$(command -v "ifc-gauge$suffix")" "dist/ifc-gauge-$RUNNER_OS-$RUNNER_ARCH$suffix"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: dist
          if-no-files-found: error

  page:
    name: Build the page
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: just page-test
      - uses: actions/upload-artifact@v6
        with:
          name: page
          path: target/dist/ifc-gauge.html
          if-no-files-found: error

  draft:
    name: Draft the release
    if: github.ref_type == 'tag'
    needs: [program, page]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write # to make the draft
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes dist/* LICENSE-APACHE LICENSE-MIT
        env:
          GH_TOKEN: ${{ github.token }}
