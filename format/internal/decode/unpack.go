package decode

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

// A Budget limits how many bytes may be unpacked from one file.
type Budget struct {
	Limit int64
	spent int64
}

// Spend counts n more bytes, and fails once they pass the limit.
func (b *Budget) Spend(n int) error {
	if b.spent += int64(n); b.spent > b.Limit {
		return fmt.Errorf("the file unpacks to more than %.6g MiB, which is the limit; raise it with --max-unpacked", float64(b.Limit)/(1<<20))
	}
	return nil
}

// Meter returns a reader that spends what it reads from a decompressor.
func (b *Budget) Meter(unpacked io.Reader) io.Reader { return metered{unpacked, b} }

type metered struct {
	r      io.Reader
	budget *Budget
}

func (m metered) Read(p []byte) (int, error) {
	if err := m.budget.Spend(0); err != nil {
		return 0, err
	}
	n, err := m.r.Read(p)
	if over := m.budget.Spend(n); over != nil {
		return 0, over
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

func damaged(err error) error {
	return fmt.Errorf("the compressed file is damaged or cut short: %w", err)
}

// Unpack returns a file's content, unpacked if it is gzip.
func Unpack(r io.Reader, budget *Budget) (*bufio.Reader, error) {
	file := bufio.NewReader(r)
	head, err := file.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if string(head) != "\x1f\x8b" {
		return file, nil
	}
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		return nil, damaged(err)
	}
	return bufio.NewReader(budget.Meter(unpacked)), nil
}
