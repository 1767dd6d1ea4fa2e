#!/usr/bin/env bash
# Measures Rolewright beside Casbin and Cedar, and prints the tables of docs/performance.md.
# With --write it also puts them into that page. Run it on a machine that is doing nothing else.
set -euo pipefail
cd "$(dirname "$0")/.."

case "$*" in
  "") page= ;;
  --write) page=docs/performance.md ;;
  *) echo "usage: $0 [--write]" >&2; exit 2 ;;
esac

output=$(mktemp)
trap 'rm -f "$output"' EXIT
measure() { go test ./internal/testkit/bench -run '^$' -timeout 1h "$@" | tee -a "$output" >&2; }

measure -bench 'Decision' -count 3 -benchtime 500ms
measure -bench 'Derive|Access|Verify' -count 3 -benchtime 700ms
measure -bench 'Cluster' -count 3
# A percentile needs a fixed, large number of samples.
measure -bench 'Edit' -skip 'Edit/./casbin' -benchtime 200x -count 3
measure -bench 'Edit/./casbin' -count 3
measure -bench 'Click/medium' -benchtime 60x -count 3
measure -bench 'Click' -skip 'Click/medium' -benchtime 60x
measure -bench 'Scroll' -benchtime 200x

go run ./internal/testkit/bench/tables ${page:+"$page"} <"$output"
