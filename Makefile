# Tools are pinned in tools/ and built into .bin on first use.
BIN := $(CURDIR)/.bin
export PATH := $(BIN):$(PATH)

.PHONY: build test lint generate bench dist tools

build:
	CGO_ENABLED=0 go build -buildvcs=auto -o bin/minsum ./cmd/minsum

test:
	go test ./...

lint: tools web/node_modules examples/typescript/node_modules cmd/minsum/browsertest/testdata/node_modules
	go build ./...
	go vet ./...
	golangci-lint run
	go mod tidy -diff
	buf lint
	buf format --diff --exit-code
	tools/compatible.sh
	@fresh=$$(mktemp -d) && trap 'rm -rf $$fresh' EXIT && buf generate --output $$fresh && \
		{ diff -r gen $$fresh/gen || { echo "gen/ is stale: run make generate"; exit 1; }; }
	npm --prefix web run check
	npm --prefix examples/typescript run build

generate: $(BIN)/buf web/node_modules
	buf format --write
	buf generate
	npm --prefix web run build

# BENCH picks benchmarks by name, as in "make bench BENCH=Cover".
BENCH ?= .
bench:
	go test -p 1 ./bench ./solver/formula ./cmd/minsum/browsertest ./internal/testing/fleet ./server/internal/limits -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 2h

VERSION ?= $(shell git describe --tags --always --dirty)
TARGETS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
dist:
	tools/dist.sh $(VERSION) $(TARGETS)

tools: $(BIN)/buf $(BIN)/golangci-lint

$(BIN)/buf: tools/go.mod
	GOBIN=$(BIN) go -C tools install tool
	@touch $@

$(BIN)/golangci-lint: tools/lint/go.mod
	GOBIN=$(BIN) go -C tools/lint install tool
	@touch $@

%/node_modules: %/package-lock.json
	npm --prefix $* ci
	@touch $@
