package features

import (
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// The numbers of the last fields that the first release has.
const (
	lastOfConvertRequest = 2
	lastOfReadOptions    = 15
)

// OfConvert returns the features that a request to read a file uses. Each is the name
// of a later field that is set, so a new field needs no row here.
func OfConvert(r *minsumv1.ConvertRequest) []string {
	return append(setAfter(lastOfConvertRequest, r), setAfter(lastOfReadOptions, r.GetOptions())...)
}

func setAfter(last protoreflect.FieldNumber, message proto.Message) (names []string) {
	m := message.ProtoReflect()
	for i, fields := 0, m.Descriptor().Fields(); i < fields.Len(); i++ {
		if field := fields.Get(i); field.Number() > last && m.Has(field) {
			names = append(names, string(field.Name()))
		}
	}
	return names
}
