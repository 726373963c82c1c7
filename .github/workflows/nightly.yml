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
        target: [spf, ifcxml, tables, replies, hostile, invariants]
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
        working-directory: suite/adapters
        run: echo "names=$(dirname -- */library.toml | jq --raw-input . | jq --compact-output --slurp .)" >> "$GITHUB_OUTPUT"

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
      - run: just fuzz-library "$NAME" "$FUZZ_SECONDS"
        env:
          NAME: ${{ matrix.name }}
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: findings-${{ matrix.name }}
          path: reports/fuzz
          if-no-files-found: ignore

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

  report:
    name: Certify the known implementations
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: pipx install rust-just
      - run: just report
      - run: cat reports/summary.md >> "$GITHUB_STEP_SUMMARY"
        if: ${{ !cancelled() && hashFiles('reports/summary.md') != '' }}
      - uses: actions/upload-pages-artifact@v4
        with:
          path: reports

  publish:
    name: Publish the report
    needs: report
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
