// Package manual holds the tests that keep the project true to its manual: the
// commands that the pages show, the example clients, and the rules for imports.
package manual
