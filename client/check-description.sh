#!/usr/bin/env bash
# Fails if openapi.yaml has a flaw, has changed without the Go client, or breaks a client of an earlier version.
# It needs npm ci in client/typescript first.
set -euo pipefail
cd "$(dirname "$0")"
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

npm --prefix typescript run --silent lint

cp client.gen.go "$scratch"
go generate .
cmp -s client.gen.go "$scratch/client.gen.go" || { echo "client/client.gen.go was out of date: commit the new one."; exit 1; }

# The earlier versions are those of the releases whose databases the tests keep, the committed one, and the one before
# the last commit that changed it.
releases=$(basename -a -s .sqlite.gz ../cmd/server/testdata/release-*.sqlite.gz | cut -d- -f2-)
for earlier in $releases $(git log -2 --format=%h -- ../openapi.yaml); do
  git cat-file -e "$earlier" 2>/dev/null || { echo "This clone lacks $earlier, which is skipped."; continue; }
  git show "$earlier:openapi.yaml" >"$scratch/earlier.yaml"
  echo "Against $earlier:"
  go run github.com/oasdiff/oasdiff@v1.39.0 breaking --fail-on ERR --err-ignore harmless-changes.txt \
    "$scratch/earlier.yaml" ../openapi.yaml
done
