package sets

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/hugepage"
)

// These sizes bear on speed alone.
const (
	mostParsers     = 8         // they take turns to read, so more would only wait
	chunkBytes      = 256 << 10 // fits a core's own cache
	firstChunkBytes = 16 << 10  // most files are small
	slabElements    = 4 << 20   // spans several huge pages
	slabGrowth      = 16        // reaches that size in two steps
)

// A chunk is some consecutive lines, parsed.
type chunk struct {
	elements []uint32
	ends     []int        // where each line's elements end
	wide     []wideNumber // the elements that do not fit 32 bits
	fault    []byte       // the first word that is not an element
}

type wideNumber struct {
	at     int
	digits string
}

// A chunker hands out whole lines of a file.
type chunker struct {
	mu     sync.Mutex
	text   io.Reader
	carry  []byte // the start of a line that the last chunk did not finish
	chunks []*chunk
	err    error
}

func (f *chunker) parseChunks() {
	var (
		buffer []byte
		slab   []uint32 // room for the elements of the next few chunks
		size   int      // of the last slab
	)
	for {
		var c *chunk
		if buffer, c = f.next(buffer[:0]); c == nil {
			return
		}
		if most := len(buffer) / 2; len(slab) < most {
			size = max(most, min(slabGrowth*size, slabElements))
			slab = hugepage.Make[uint32](size)
		}
		c.parse(append(buffer, make([]byte, 8)...), slab)
		slab = slab[len(c.elements):]
	}
}

// next fills the buffer with lines that all end in \n, and reserves their chunk.
func (f *chunker) next(buffer []byte) ([]byte, *chunk) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.err != nil {
		return nil, nil
	}
	size := chunkBytes
	if len(f.chunks) == 0 {
		size = firstChunkBytes
	}
	buffer = append(buffer, f.carry...)
	for {
		start := len(buffer)
		buffer = slices.Grow(buffer, size+16)
		for len(buffer) < start+size && f.err == nil {
			var n int
			n, f.err = f.text.Read(buffer[len(buffer) : start+size])
			buffer = buffer[:len(buffer)+n]
		}
		if f.err != nil {
			buffer = append(buffer, '\n')
			break
		}
		if last := bytes.LastIndexByte(buffer[start:], '\n'); last >= 0 {
			f.carry = append(f.carry[:0], buffer[start+last+1:]...)
			buffer = buffer[:start+last+1]
			break
		}
	}
	f.chunks = append(f.chunks, &chunk{})
	return buffer, f.chunks[len(f.chunks)-1]
}

// parse reads lines that are followed by eight bytes of padding, eight bytes at a time.
func (c *chunk) parse(text []byte, room []uint32) {
	const ones = 0x0101010101010101
	n := 0
	for at := 0; at < len(text)-8; {
		word := binary.LittleEndian.Uint64(text[at:]) ^ '0'*ones
		digits := bits.TrailingZeros64((word|(word+0x76*ones))&(0x80*ones)) / 8
		start := at
		if at += digits; digits > 0 {
			// Join the digits in pairs, then in fours, then all eight.
			word <<= (64 - 8*uint(digits)) & 63
			word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
			word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
			word = word * (10000<<32 + 1) >> 32
			if digits == 8 {
				for ; text[at]-'0' <= 9; at++ {
					word = min(10*word+uint64(text[at]-'0'), math.MaxUint32+1)
				}
				if word > math.MaxUint32 {
					c.wide = append(c.wide, wideNumber{n, string(bytes.TrimLeft(text[start:at], "0"))})
				}
			}
			room[n] = uint32(word)
			n++
		}
		switch text[at] {
		case ' ', '\t':
		case '\n':
			c.ends = append(c.ends, n)
		default:
			c.fault = bytes.Clone(text[start : start+bytes.IndexAny(text[start:], " \t\n")])
			return
		}
		at++
	}
	c.elements = room[:n]
}
