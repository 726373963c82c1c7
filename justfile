set windows-shell := ["powershell.exe", "-NoLogo", "-Command"]

python := if os_family() == "windows" { "python" } else { "python3" }
bin := if os_family() == "windows" { "Scripts" } else { "bin" }

_list:
    @{{ if os_family() == "windows" { "&" } else { "" } }} {{ quote(just_executable()) }} --list --unsorted

# Makes the virtual environment .tools/NAME from a requirements file.
_python name requirements:
    @{{ python }} .ci/make_venv.py .tools/{{ name }} {{ requirements }}

# Computes the expected values of the case tables in a folder, or of one table.
oracle path=(justfile_directory() / "cases"): (_python "oracle" "cases/oracle/requirements.txt")
    @.tools/oracle/{{ bin }}/python -m cases.oracle {{ quote(join(invocation_directory_native(), path)) }}

# Writes the tables and files of cases/generated and cases/course, with their expected values.
generate-cases: (_python "oracle" "cases/oracle/requirements.txt")
    @.tools/oracle/{{ bin }}/python -m cases.oracle.generate
    @.tools/oracle/{{ bin }}/python -m cases.oracle cases/generated
    @.tools/oracle/{{ bin }}/python -m cases.oracle cases/course

# Tests the oracle, and checks that it reproduces the generated cases and all expected values byte for byte.
oracle-check: (_python "oracle" "cases/oracle/requirements.txt")
    @.tools/oracle/{{ bin }}/python -m unittest --quiet cases.oracle.test_oracle cases.oracle.test_placement cases.oracle.test_solids
    @.tools/oracle/{{ bin }}/python -m cases.oracle.generate --check
    @.tools/oracle/{{ bin }}/python -m cases.oracle --check cases

# Holds every case file against IfcOpenShell's validator, and has the oracle read it back.
validate-cases: _export-cases (_python "oracle" "cases/oracle/requirements.txt") (_python "validator" "cases/validation/requirements.txt")
    @.tools/validator/{{ bin }}/python cases/validation/validate_cases.py .tools/exported
    @.tools/oracle/{{ bin }}/python -m cases.oracle.exported .tools/exported cases
    @.tools/validator/{{ bin }}/python cases/validation/validate_cases.py .tools/exported/course
    @.tools/oracle/{{ bin }}/python -m cases.oracle.exported .tools/exported/course cases

# The checks of the oracle and the cases that need published tables or schemas.
_corpus-oracle dir: _export-cases (_python "oracle" "cases/oracle/requirements.txt") (_python "validator" "cases/validation/requirements.txt")
    @.tools/oracle/{{ bin }}/python -m cases.oracle.rail_tables {{ quote(dir / "rail-tables") }}
    @.tools/oracle/{{ bin }}/python -m cases.oracle.published_places {{ quote(dir) }}
    @.tools/validator/{{ bin }}/python cases/validation/validate_ifcxml.py {{ quote(dir / "../spec/schemas") }} cases
    @.tools/validator/{{ bin }}/python cases/validation/validate_cases.py .tools/exported --rc1 {{ quote(dir / "../spec/schemas/IFC4x3_RC1.exp") }}
    @.tools/validator/{{ bin }}/python cases/validation/validate_cases.py .tools/exported/course --rc1 {{ quote(dir / "../spec/schemas/IFC4x3_RC1.exp") }}

_export-cases:
    @{{ python }} -c "import shutil; shutil.rmtree('.tools/exported', ignore_errors=True)"
    @cargo run --quiet -- export .tools/exported
    @cargo run --quiet -- export .tools/exported/course --course

# Holds kernel, oracle and cases against the published files in a folder.
corpus dir: (_corpus-oracle join(invocation_directory_native(), dir))
    @cargo run --quiet --example corpus -- {{ quote(join(invocation_directory_native(), dir)) }}

# Runs the tests; with a NAME, certifies that implementation against its baseline.
test name="":
    {{ if name == "" { "cargo test --workspace" } else { "cargo run --release -- certify " + quote(name) + " --baseline reports" } }}

# Certifies every known implementation against its baseline, side by side in reports/index.html.
report:
    cargo run --release -- certify reference all --baseline reports

# Runs the example adapter, and checks its messages and the guide's against the JSON Schemas.
protocol: (_python "protocol" "docs/protocol/requirements.txt")
    cargo build
    .tools/protocol/{{ bin }}/python docs/protocol/check_protocol.py

# Checks the links in the docs, follows the tutorial, and lints the programs that it prints.
docs: (_python "lint" ".ci/lint/requirements.txt")
    {{ python }} docs/check_links.py
    cargo build
    {{ python }} docs/check_tutorial.py
    .tools/lint/{{ bin }}/ruff check --quiet --config "src = ['.tools/tutorial']" .tools/tutorial/reader.py .tools/tutorial/adapter.py
    .tools/lint/{{ bin }}/mypy .tools/tutorial

# Installs the npm packages that a folder pins.
_npm folder:
    @npm ci --prefix {{ folder }} --prefer-offline --no-audit --no-fund --loglevel error

# Lints and type-checks all JavaScript.
_lint-js: (_npm ".ci/lint") (_npm "suite/tests/browser")
    @node .ci/lint/node_modules/eslint/bin/eslint.js --config .ci/lint/eslint.config.js --max-warnings 0 .
    @node .ci/lint/node_modules/typescript/bin/tsc --project .ci/lint

# Tests the report in Chromium, from PATH or $CHROMIUM (Debian: apt-get install chromium).
browser-test: (_npm "suite/tests/browser")
    @node --test-reporter spec suite/tests/browser/report.test.js

# Retakes docs/report.png from the report that `just report` wrote.
screenshot: (_npm "suite/tests/browser")
    @node suite/tests/browser/screenshot.js reports/index.html docs/report.png

# Installs from git, from the packaged crates and from a wheel, and certifies with each; or from the `wheel` alone.
install-check way="": (_python "wheel" ".ci/wheel-requirements.txt")
    @{{ python }} suite/tests/install_check.py .tools/wheel/{{ bin }}/maturin {{ way }}

# Builds a wheel for this system into target/dist.
wheel: (_python "wheel" ".ci/wheel-requirements.txt")
    @.tools/wheel/{{ bin }}/maturin build --release --out target/dist

# Installs Rust's standard library for a target.
_target name:
    @{{ python }} .ci/add_target.py {{ name }}

# Builds target/dist/ifc-gauge.html, the page that checks a file in a browser.
page: (_target "wasm32-unknown-unknown")
    @{{ python }} suite/page/build.py

# Holds that page to the command, in Chromium.
page-test: page (_npm "suite/tests/browser")
    @cargo build --quiet
    @node --test-reporter spec suite/tests/browser/page.test.js

# Lints, compiles and links the code and its tests for Windows, and runs none of it.
[unix]
windows: (_target "x86_64-pc-windows-gnu")
    @command -v x86_64-w64-mingw32-gcc >/dev/null || { echo "MinGW-w64 is missing. On Debian: apt-get install gcc-mingw-w64-x86-64-win32" >&2; exit 2; }
    cargo clippy --quiet --workspace --all-targets --locked --target x86_64-pc-windows-gnu -- -D warnings
    cargo test --workspace --locked --target x86_64-pc-windows-gnu --no-run

# Prints how many cases catch each seeded fault, and whether its cause is named.
faults:
    cargo test --release -p ifc-gauge --lib -- --ignored --nocapture how_many_cases_catch_each_fault how_many_faults_the_course_catches no_seeded_fault_is_given

# Mutates the kernel's geometry against the cases; all of it, a shard K/N, or the last `survivors`.
mutants shard="":
    @{{ python }} kernel/tools/mutants.py {{ quote(shard) }}

# Checks the workflows and actions against GitHub's schemas, and for unsafe habits.
_lint-workflows: (_python "lint" ".ci/lint/requirements.txt")
    @.tools/lint/{{ bin }}/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/nightly.yml .github/workflows/push.yml .github/workflows/release.yml
    @.tools/lint/{{ bin }}/check-jsonschema --builtin-schema vendor.github-actions .github/actions/certify/action.yml
    @.tools/lint/{{ bin }}/zizmor --offline --quiet --strict-collection --config .github/zizmor.yml .github
    @{{ if os_family() == "unix" { "python3 suite/tests/action_check.py --quiet" } else { "" } }}

# Certifies the known libraries and rewrites their baselines under reports/.
baselines:
    cargo run --release -- certify all --write-baseline

# Reproduces the deviations in docs/deviations.md by calling the libraries, or one, directly.
confirm name="": _export-cases
    @cargo run --quiet -- export .tools/exported/designs --designs
    @{{ python }} suite/adapters/confirm.py .tools/exported {{ name }}

# Lints and type-checks each library's folder by its toolchain.
_lint-adapters: (_npm ".ci/lint") (_python "lint" ".ci/lint/requirements.txt")
    @{{ python }} suite/adapters/lint.py .tools/lint/{{ bin }}/mypy

# Times the kernel beside the known libraries. Name points, opening, placements, against or certify for one part.
bench *parts: (_python "oracle" "cases/oracle/requirements.txt")
    @cargo bench --quiet --bench peers -- {{ quote(justfile_directory() / ".tools/oracle" / bin / "python") }} {{ parts }}

# Fuzzes spf, ifcxml, landxml, tables, replies, hostile or invariants with libFuzzer; findings go to fuzz/artifacts.
fuzz target seconds="60":
    @{{ python }} fuzz/run.py {{ quote(target) }} {{ quote(seconds) }}

# Runs four of the targets beside those of the first release, and prints their speeds.
fuzz-speed seconds="60":
    @{{ python }} fuzz/speed.py {{ quote(seconds) }}

# Prints the share of the lines that each target's corpus reaches in the code that it aims at.
fuzz-coverage *targets:
    @{{ python }} fuzz/lines_reached.py {{ targets }}

# Fuzzes a known implementation against the kernel; fails on a finding that reports/NAME.known.csv does not cover.
fuzz-library name seconds="60" seed="":
    cargo run --release -- fuzz {{ quote(name) }} --seconds {{ quote(seconds) }} {{ if seed == "" { "" } else { "--seed " + quote(seed) } }} {{ if path_exists("reports" / name + ".known.csv") == "true" { "--known " + quote("reports" / name + ".known.csv") } else { "" } }}

# Times how long the fuzzer takes to find and shrink each seeded fault, with that many seeds.
bench-fuzz-faults seeds="5":
    @cargo bench --quiet --bench fuzzing -- faults {{ quote(seeds) }}

# Times the fuzzing of a known library on two cores, beside the library alone on the same files.
bench-fuzz-library name inputs="1000":
    @cargo bench --quiet --bench fuzzing -- speed {{ quote(name) }} {{ quote(inputs) }} {{ quote(justfile_directory() / "reports" / name + ".known.csv") }}

# Plants faults on top of the known deviations of IfcOpenShell and web-ifc, and checks that the fuzzer reports each as new.
fuzz-planted:
    cargo test --release -p ifc-gauge --lib -- --ignored --nocapture planted

# Checks the fuzz crate, which is outside the workspace.
_lint-fuzz:
    cargo fmt --manifest-path fuzz/Cargo.toml --check
    cargo clippy --manifest-path fuzz/Cargo.toml --target-dir target --locked -- -D warnings

# Holds the kernel to the oracle on random segments from the whole stated range.
accuracy seed="1": (_python "oracle" "cases/oracle/requirements.txt")
    @.tools/oracle/{{ bin }}/python kernel/tools/accuracy_sweep.py .tools/accuracy {{ quote(seed) }}

# Runs every formatter's check, linter and type checker.
lint: _lint-rust _lint-python _lint-js _lint-workflows _lint-adapters _lint-fuzz

_lint-rust:
    cargo fmt --all --check
    cargo fmt --manifest-path suite/page/bindgen/Cargo.toml --check
    cargo clippy --quiet --workspace --all-targets --locked -- -D warnings
    cargo clippy --quiet -p ifc-gauge --no-default-features --locked -- -D warnings

_lint-python: (_python "lint" ".ci/lint/requirements.txt")
    .tools/lint/{{ bin }}/ruff check --quiet .
    .tools/lint/{{ bin }}/ruff format --quiet --check .
    .tools/lint/{{ bin }}/mypy --package cases.oracle
    .tools/lint/{{ bin }}/mypy .ci/make_venv.py .ci/add_target.py suite/page suite/tests/action_check.py cases/validation docs fuzz/run.py fuzz/speed.py fuzz/untraced.py fuzz/lines_reached.py kernel/tools suite/tests/install_check.py suite/adapters/confirm.py suite/adapters/lint.py suite/adapters/matrix.py
