#!/usr/bin/env bash
# The step of action.yml. Its inputs arrive as variables, so none is ever read as shell code.
set -euo pipefail

program=${GAUGE_PROGRAM:-}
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
