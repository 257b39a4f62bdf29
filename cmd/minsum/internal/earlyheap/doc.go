// Package earlyheap puts the first few megabytes of the heap on huge pages, where
// the system offers them. Importing it is enough.
//
// The program's packages take some 600 page faults to initialise, which in a
// virtual machine is a sixth of the time of a small solve. This package imports
// next to nothing, and so is initialised ahead of nearly all of them.
package earlyheap
