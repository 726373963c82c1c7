#!/usr/bin/env bash
# The step of action.yml. Its inputs arrive as variables, so none is ever read as shell code.
set -euo pipefail

# The caller's adapter must not inherit the token.
token=${GAUGE_TOKEN:-}
unset GAUGE_TOKEN

program=${GAUGE_PROGRAM:-}
if [[ -z $program && -n ${GAUGE_REPOSITORY:-} && -n ${GAUGE_REF:-} ]]; then
    # As release.yml names it.
    name=ifc-gauge-$RUNNER_OS-$RUNNER_ARCH
    [[ $RUNNER_OS != Windows ]] || name+=.exe
    if GH_TOKEN=$token gh release download "$GAUGE_REF" --repo "$GAUGE_REPOSITORY" --pattern "$name" --clobber --output "$RUNNER_TEMP/$name"; then
        program=$RUNNER_TEMP/$name
        chmod +x "$program"
    else
        echo "No release $GAUGE_REF with $name could be fetched, so cargo builds the program."
    fi
fi
if [[ -z $program ]]; then
    # Rustup and cargo look for settings in the working folder and those above it, so this one lies outside the caller's repository.
    (cd "$RUNNER_TEMP" && cargo install --locked --path "$GITHUB_ACTION_PATH/../../../suite" --root ifc-gauge)
    program=$RUNNER_TEMP/ifc-gauge/bin/ifc-gauge
fi

out=${GAUGE_OUT:-reports}
status=0
"$program" certify "--cmd=${GAUGE_COMMAND:?the input named command is empty}" "--out=$out" \
    ${GAUGE_BASELINE:+"--baseline=$GAUGE_BASELINE"} \
    ${GAUGE_NAME:+"--name=$GAUGE_NAME"} \
    ${GAUGE_FILTER:+"--filter=$GAUGE_FILTER"} || status=$?

# After a run that could not be done, a summary would be that of an earlier one.
if ((status < 2)); then
    cat -- "$out/summary.md" >>"$GITHUB_STEP_SUMMARY"
fi
exit "$status"
