#!/usr/bin/env bash
# Builds a static archive for each target, such as linux/amd64, into dist/, with checksums.
# usage: tools/dist.sh VERSION TARGET...
set -euo pipefail
cd "$(dirname "$0")/.."
version=$1
shift

rm -rf dist
for target in "$@"; do
  name="minsum_${version}_${target/\//_}"
  mkdir -p "dist/$name/examples"
  CGO_ENABLED=0 GOOS="${target%/*}" GOARCH="${target#*/}" go build -trimpath -o "dist/$name/" \
    -ldflags "-s -w -X github.com/minsum/minsum/cmd/minsum/internal/cli.version=$version -X github.com/minsum/minsum/cmd/minsum/internal/cli.commit=$(git rev-parse HEAD)" ./cmd/minsum
  git ls-files -z README.md LICENSE docs proto examples ':!*.go' | tar --null -T - -cf - | tar -xf - -C "dist/$name"
  if [[ $target == windows/* ]]; then
    (cd dist && zip -qr "$name.zip" "$name")
  else
    tar -C dist -czf "dist/$name.tar.gz" "$name"
  fi
  rm -r "dist/$name"
done
cd dist
if command -v sha256sum >/dev/null; then sha256sum minsum_*; else shasum -a 256 minsum_*; fi >checksums.txt
