// Package examples holds small problems of every family, as files for package format.
package examples

import "embed"

// Files holds each example that can be read without options or other files.
//
//go:embed *.json *.csv *.info *.geojson cooling.xml
var Files embed.FS
