#!/usr/bin/env bash
# Measures Rolewright beside Casbin and Cedar, and prints the tables of docs/performance.md.
# With --write it also puts them into that page. With --growth it measures, in their place, the table of every
# command at ten times the input. Run it on a machine that is doing nothing else.
set -euo pipefail
cd "$(dirname "$0")/.."

page='' growth=''
for argument in "$@"; do
  case "$argument" in
    --write) page=docs/performance.md ;;
    --growth) growth=1 ;;
    *) echo "usage: $0 [--growth] [--write]" >&2; exit 2 ;;
  esac
done

output=$(mktemp)
trap 'rm -f "$output"' EXIT
measure() { go test ./internal/testkit/bench -run '^$' -timeout 1h "$@" | tee -a "$output" >&2; }

if [[ $growth ]]; then
  go test ./internal/testkit/bench/growth -run '^$' -timeout 1h -bench . -benchtime 1x | tee "$output" >&2
else
  measure -bench 'Decision' -count 3 -benchtime 500ms
  measure -bench 'Derive|Access|Verify' -count 3 -benchtime 700ms
  measure -bench 'Cluster|Tenfold' -count 3 -benchtime 3s
  # A percentile needs a fixed, large number of samples.
  measure -bench 'Edit' -skip 'Edit/./casbin' -benchtime 200x -count 3
  measure -bench 'Edit/./casbin' -count 3
  measure -bench 'Click/medium' -benchtime 60x -count 3
  measure -bench 'Click' -skip 'Click/medium' -benchtime 60x
  measure -bench 'Scroll' -benchtime 200x
fi

go run ./internal/testkit/bench/tables ${page:+"$page"} <"$output"
