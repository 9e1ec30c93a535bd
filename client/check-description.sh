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

# The earlier versions are the last release's, the committed one, and the one before the last commit that changed it.
release=$(git describe --tags --abbrev=0 --match 'v*' 2>/dev/null || true)
for earlier in $release $(git log -2 --format=%h -- ../openapi.yaml); do
  git show "$earlier:openapi.yaml" >"$scratch/earlier.yaml"
  echo "Against $earlier:"
  go run github.com/oasdiff/oasdiff@v1.39.0 breaking --fail-on ERR "$scratch/earlier.yaml" ../openapi.yaml
done
