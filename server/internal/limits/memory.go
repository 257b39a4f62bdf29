package limits

import "google.golang.org/protobuf/reflect/protoreflect"

// The figures here are in bytes, and come from BenchmarkMemoryEstimates. They cover a request, its
// model, two searches and the result. What can grow far beyond the input claims its memory as it goes.
const (
	baseMemory = 1 << 20
	// For a byte of a string, which may be a name that the steps and the result repeat.
	perString = 3
	// For a byte of an expression, of which two can be an input.
	perText = 40
	// For decoding JSON, and for the work on an object of a kind that is not yet known.
	decodedByte, decodedObject, decodedValue, guessedObject = 3, 200, 16, 1000
)

// rates are the memory for one of each thing that a census counts.
type rates [tallies]int

// decoded is the least that any request takes.
var decoded = rates{items: 130, sets: 80, elements: 16, edges: 100, gates: 130}

// parts are what each part of a Problem adds. Some have tables that grow with the first items, up to a cap.
var parts = map[protoreflect.Name]struct {
	rates
	early, cap int
}{
	"cover":    {rates: rates{items: 150, elements: 24, edges: 40}},
	"schedule": {rates{items: 350, edges: 20}, 4 << 10, 2 << 20},
	"formula":  {rates{items: 400, elements: 40, gates: 200}, 8 << 10, 4 << 20},
	"search":   {rates{items: 600, edges: 100}, 2 << 10, 2 << 20},
	"coloring": {rates{items: 200, edges: 30}, 220 << 10, 11 << 20},
	"general":  {rates: rates{items: 200, elements: 30, edges: 40}},
	"team":     {rates: rates{items: 300, edges: 20}},
	"state":    {rates: rates{items: 150, elements: 8, edges: 30}},
}

func (c *census) memory(bytes int) int {
	total := baseMemory + bytes + perString*c.strings + perText*c.text + c.weigh(decoded)
	for _, name := range c.parts {
		part := parts[name]
		total += c.weigh(part.rates) + min(part.early*c.counts[items], part.cap)
	}
	return total
}

func (c *census) weigh(r rates) (bytes int) {
	for t, count := range c.counts {
		bytes += count * r[t]
	}
	return bytes
}
