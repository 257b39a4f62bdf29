package quickjson

import (
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

var plain = []string{
	`{}`,
	`{"options": {"greedy_only": true, "omitSteps": false, "timeLimit": "1.5s", "seed": 7, "direction": "DIRECTION_BACKWARD", "initialOrder": []}}`,
	` {"problem":{"cover":{"items":[{"name":"é","cost":0},{},{"cost":-2.5E+3}],"setSystem":{"sets":[{"elements":[0,4294967295]}],"weights":[1e-7,10]}}}} `,
	`{"problem":{"formula":{"expression":"","variables":[{"probability":0.5}]}}}`,
	`{"problem":{"general":{"cost":{"terms":[{"table":{"values":[0` + strings.Repeat(",1.25", 3000) + `]}}]}}}}`,
}

func TestPlainFormsAreRead(t *testing.T) {
	for _, text := range plain {
		if !Unmarshal([]byte(text), &minsumv1.SolveRequest{}) {
			t.Errorf("gave up on %.100s", text)
		}
	}
}

// Whatever is read must be what protojson reads.
func FuzzUnmarshal(f *testing.F) {
	for _, text := range append([]string{
		`{"problem":{"cover":{},"search":{}}}`, `{"options":{},"options":{}}`, `{"options":{"seed":01}}`, `{"options":{"seed":1,}}`,
		`{"options":{"gapLimit":1e999}}`, `{"options":{"gapLimit":1.}}`, `{"options":{"initialOrder":[4294967296]}}`,
		`{"options":{"initialOrder":[1,]}}`, `{"options":null}`, "{}\x00", "{\"problem\":{\"formula\":{\"expression\":\"\xff\"}}}",
	}, plain...) {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var got, want minsumv1.SolveRequest
		if Unmarshal(text, &got) {
			if err := protojson.Unmarshal(text, &want); err != nil || !proto.Equal(&got, &want) {
				t.Fatalf("got %v, want %v, %v", &got, &want, err)
			}
		}
	})
}
