package limits

import (
	"cmp"
	"context"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// batchBytes decode in a few milliseconds.
const batchBytes = 128 << 10

// merge decodes a message that has passed its census. It does so a batch of fields
// at a time, so that a cancel need not wait for the end of a large request.
func merge(ctx context.Context, wire []byte, message protoreflect.Message) error {
	for len(wire) > 0 {
		if err := ctx.Err(); err != nil {
			return rpcerr.From(err)
		}
		size := batch(wire)
		var err error
		if inner, content := largePart(wire[:size], message); inner != nil {
			err = merge(ctx, content, inner)
		} else if err = (proto.UnmarshalOptions{Merge: true}).Unmarshal(wire[:size], message.Interface()); err != nil {
			err = malformed(err)
		}
		if err != nil {
			return err
		}
		wire = wire[size:]
	}
	return nil
}

// batch returns the size of as many leading fields as fit a batch, or else of the first.
func batch(wire []byte) int {
	if len(wire) <= batchBytes {
		return len(wire)
	}
	for total := 0; ; {
		_, _, size := nextField(wire[total:])
		if total+size > batchBytes {
			return cmp.Or(total, size)
		}
		total += size
	}
}

// largePart returns the message to fill and its encoding, if the first field is a
// message too large for a batch.
func largePart(wire []byte, message protoreflect.Message) (protoreflect.Message, []byte) {
	number, content, _ := nextField(wire)
	if len(content) <= batchBytes {
		return nil, nil
	}
	switch d := message.Descriptor().Fields().ByNumber(number); {
	case d == nil || d.Message() == nil || d.IsMap():
		return nil, nil
	case d.IsList():
		return message.Mutable(d).List().AppendMutable().Message(), content
	default:
		return message.Mutable(d).Message(), content
	}
}
