#!/usr/bin/env bash
# Runs every fuzz target in turn, or those whose "package/Target" matches a pattern, and lists the ones that fail.
set -euo pipefail
cd "$(dirname "$0")/.."

if (($# > 1)) || [[ ${1-} == -* ]]; then
  echo "usage: [FUZZTIME=3m] $0 [PATTERN]" >&2
  exit 2
fi

targets=$(git grep --untracked -oE '^func Fuzz\w+' -- '*_test.go' | sed -E 's|[^/]+:func ||' | grep -E "${1-}") || {
  echo "no fuzz target matches $1" >&2
  exit 2
}
failed=()
for target in $targets; do
  echo "== $target"
  go test "./${target%/*}" -run '^$' -fuzz "^${target##*/}\$" -fuzztime "${FUZZTIME:-3m}" -fuzzminimizetime 2s || failed+=("$target")
done
if ((${#failed[@]})); then
  printf 'failed: %s\n' "${failed[@]}" >&2
  exit 1
fi
