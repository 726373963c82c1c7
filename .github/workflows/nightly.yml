name: Nightly

on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: nightly

env:
  FUZZ_SECONDS: 1200

jobs:
  target:
    name: Fuzz the ${{ matrix.target }} target
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        target: [spf, ifcxml, landxml, tables, replies, hostile, invariants]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      # A cache cannot be overwritten, so each night saves its own and starts from the latest.
      - uses: actions/cache/restore@v5
        id: corpus
        with:
          path: fuzz/corpus/${{ matrix.target }}
          key: corpus-${{ matrix.target }}-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: corpus-${{ matrix.target }}-
      - run: just fuzz "$TARGET" "$FUZZ_SECONDS"
        env:
          TARGET: ${{ matrix.target }}
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() }}
        with:
          path: fuzz/corpus/${{ matrix.target }}
          key: ${{ steps.corpus.outputs.cache-primary-key }}
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: findings-${{ matrix.target }}
          path: fuzz/artifacts

  libraries:
    name: List the known libraries
    runs-on: ubuntu-latest
    timeout-minutes: 5
    outputs:
      names: ${{ steps.list.outputs.names }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - id: list
        run: python3 suite/adapters/matrix.py >> "$GITHUB_OUTPUT"

  implementation:
    name: Fuzz ${{ matrix.name }} against the kernel
    needs: libraries
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        name: ${{ fromJSON(needs.libraries.outputs.names) }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      # A seed that found something new is used again, so that the job fails until that is dealt with.
      - uses: actions/cache/restore@v5
        id: seed
        with:
          path: .tools/unsettled-seed
          key: seed/${{ matrix.name }}/${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: seed/${{ matrix.name }}/
      - run: |
          mkdir -p .tools
          [ -s .tools/unsettled-seed ] || echo "$GITHUB_RUN_ID" > .tools/unsettled-seed
          just fuzz-library "$NAME" "$FUZZ_SECONDS" "$(cat .tools/unsettled-seed)"
          : > .tools/unsettled-seed
        env:
          NAME: ${{ matrix.name }}
      - uses: actions/cache/save@v5
        if: ${{ !cancelled() }}
        with:
          path: .tools/unsettled-seed
          key: ${{ steps.seed.outputs.cache-primary-key }}
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: findings-${{ matrix.name }}
          path: reports/fuzz
          if-no-files-found: ignore

  fuzzer:
    name: Test the differential fuzzer
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: just fuzz-library reference 120
      - run: just bench-fuzz-faults
      - run: just fuzz-planted

  installing:
    name: Install in every way
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: just install-check

  windows:
    name: Cross-compile for Windows
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: sudo apt-get update && sudo apt-get install --yes gcc-mingw-w64-x86-64-win32
      - run: just windows

  mutants:
    name: Mutate the kernel's geometry
    runs-on: ubuntu-latest
    timeout-minutes: 180
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: just mutants
      - uses: actions/upload-artifact@v6
        if: failure()
        with:
          name: mutants
          path: .tools/mutants/mutants.out
          include-hidden-files: true

  certify:
    name: Certify ${{ matrix.name }}
    needs: libraries
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        name: ${{ fromJSON(needs.libraries.outputs.names) }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: just test "$NAME"
        env:
          NAME: ${{ matrix.name }}
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: record-${{ matrix.name }}
          path: reports/${{ matrix.name }}.json
          if-no-files-found: ignore

  # A library that could not be installed has failed its own job, and is missing from the report.
  report:
    name: Put the run records side by side
    needs: certify
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v7
        with:
          pattern: record-*
          merge-multiple: true
          path: records
      - run: cargo run --release -- certify --out reference
      - run: cargo run --release -- report reference/reference.json records/*.json --out reports
      - run: cat reports/summary.md >> "$GITHUB_STEP_SUMMARY"
        if: ${{ !cancelled() && hashFiles('reports/summary.md') != '' }}
      - uses: actions/upload-pages-artifact@v4
        with:
          path: reports

  publish:
    name: Publish the report
    needs: report
    if: ${{ !cancelled() && needs.report.result == 'success' }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      pages: write # to deploy
      id-token: write # to prove where the deployment comes from
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v4
        id: pages
