# Needs Go and Node. Node only fetches the third-party files that the programs embed.

VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
LINTER_VERSION = v2.15.0
GOLANGCI_LINT ?= bin/tools/$(LINTER_VERSION)/golangci-lint
export CGO_ENABLED ?= 0

.PHONY: build assets test lint linter demo demo-stop dist try-image clean

# Writes bin/lastleg and bin/server.
build: assets
	go build -o bin/ ./cmd/lastleg ./cmd/server

assets: node_modules/.package-lock.json
	npm run --silent assets

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --no-audit --no-fund

# Tests that need PostgreSQL, Prometheus or Chromium start their own, and skip where those aren't installed.
test: assets
	@command -v initdb >/dev/null || ls /usr/lib/postgresql/*/bin/initdb >/dev/null 2>&1 || \
		echo "PostgreSQL isn't installed: the store is tested on SQLite only."
	@[ -n "$$LASTLEG_TESTDATA" ] || echo "LASTLEG_TESTDATA isn't set: tests over public data are skipped."
	go test ./...

lint: assets linter
	go vet ./...
	$(GOLANGCI_LINT) run ./...
	npm run --silent --if-present lint

linter: $(GOLANGCI_LINT)

bin/tools/%/golangci-lint:
	GOBIN="$(CURDIR)/$(@D)" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$*

# Starts a server, has it plan a city day, and leaves it running until demo-stop.
demo: build
	@node examples/demo.mjs

demo-stop:
	@node examples/demo.mjs stop

SHIPPED = LICENSE README.md openapi.yaml docs examples deploy
NOT_SHIPPED = node_modules .npmrc 'package*.json' '*.test.*' '*.go'

# Writes an archive for each platform into dist/, with HiGHS and the page inside the programs.
dist: assets
	rm -rf dist
	@set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=lastleg-$(VERSION)-$$os-$$arch; \
		echo "$$name"; mkdir -p dist/$$name; \
		GOOS=$$os GOARCH=$$arch CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=$(VERSION)" -o dist/$$name/ ./cmd/lastleg ./cmd/server; \
		tar -cf - $(NOT_SHIPPED:%=--exclude=%) $(SHIPPED) | tar -xf - -C dist/$$name; \
		go run ./scripts/notices -platform $$platform >dist/$$name/THIRD-PARTY-NOTICES.txt; \
		tar -C dist -czf dist/$$name.tar.gz $$name; rm -r dist/$$name; \
	done
	cd dist && { sha256sum *.tar.gz 2>/dev/null || shasum -a 256 *.tar.gz; } >SHA256SUMS

# Runs the Dockerfile's steps and then its server, without Docker. It needs Linux.
try-image:
	node scripts/try-image.mjs

clean:
	rm -rf bin dist
