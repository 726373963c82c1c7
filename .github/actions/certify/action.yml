name: Certify with ifc-gauge
description: Runs the conformance cases on an adapter, and fails on any change from a baseline.

inputs:
  command:
    description: The command that starts the adapter, as `certify --cmd` takes it.
    required: true
  baseline:
    description: The file of known failures. Without one, any failure fails the step.
    default: ""
  name:
    description: What to call the implementation, if not what it calls itself.
    default: ""
  filter:
    description: Run only the cases whose name contains this.
    default: ""
  out:
    description: The folder for the HTML report and the run record.
    default: reports
  program:
    description: An installed ifc-gauge. Without one, it comes from the release that this action's revision names, or else cargo builds it.
    default: ""

runs:
  using: composite
  steps:
    - run: bash "$GITHUB_ACTION_PATH/certify.sh"
      shell: bash
      env:
        GAUGE_COMMAND: ${{ inputs.command }}
        GAUGE_BASELINE: ${{ inputs.baseline }}
        GAUGE_NAME: ${{ inputs.name }}
        GAUGE_FILTER: ${{ inputs.filter }}
        GAUGE_OUT: ${{ inputs.out }}
        GAUGE_PROGRAM: ${{ inputs.program }}
        GAUGE_REPOSITORY: ${{ github.action_repository }}
        GAUGE_REF: ${{ github.action_ref }}
        GAUGE_TOKEN: ${{ github.token }}
