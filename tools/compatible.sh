#!/usr/bin/env bash
# Fails if the protobuf contract or the exported Go API breaks that of the released commit.
# The commands' flags and outputs are compared by the tests in internal/testing/compatible.
set -euo pipefail
cd "$(dirname "$0")/.."
released=$(mktemp -d)
trap 'rm -rf "$released"' EXIT
git archive "$(cat tools/released-commit)" | tar -x -C "$released"

buf breaking --against "$released"

compare() { apidiff -m "$@" 2> >(grep -v '^Ignoring internal package' >&2); }
module=$(go list -m)
(cd "$released" && compare -w api "$module")
changes=$(compare -incompatible "$released/api" "$module")
# A new RPC adds a method to a generated client's interface, which only gen/ implements.
if grep -E '^- ' <<<"$changes" | grep -Ev '^- \./gen/[a-z0-9/]+\.[A-Za-z]+ServiceClient\.[A-Za-z]+: added$'; then
  echo "These changes break the released Go API." >&2
  exit 1
fi
