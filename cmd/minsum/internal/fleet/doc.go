// Package fleet has only tests. They run minsum servers and NATS nodes as real
// processes on loopback, and kill, pause and restart them while jobs run.
package fleet
