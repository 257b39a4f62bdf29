package format

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format/internal/quickjson"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// readJSON reads a Problem or a whole SolveRequest in protobuf JSON.
func readJSON(src *source) (*minsumv1.Problem, error) {
	text, err := src.readAll()
	if err != nil {
		return nil, err
	}
	request := &minsumv1.SolveRequest{Problem: &minsumv1.Problem{}}
	var message proto.Message = request.GetProblem()
	if key := firstKey(text); key == "problem" || key == "options" {
		message = request
	}
	if !quickjson.Unmarshal(text, message) {
		if err := protojson.Unmarshal(text, message); err != nil {
			return nil, jsonError(src, text, err)
		}
	}
	src.input.Options = request.GetOptions()
	return request.GetProblem(), nil
}

func firstKey(text []byte) string {
	decoder := json.NewDecoder(bytes.NewReader(text))
	_, _ = decoder.Token() // faults are left for protojson to report
	token, _ := decoder.Token()
	key, _ := token.(string)
	return key
}

// jsonError moves the place in protojson's message to where other errors have it.
func jsonError(src *source, text []byte, err error) *Error {
	parts := regexp.MustCompile(`(?s)^proto:.(?:.*?\(line (\d+):(\d+)\): )?(.*)`).FindStringSubmatch(err.Error())
	if parts == nil {
		return src.errorf(0, "%v", err)
	}
	if line, err := strconv.Atoi(parts[1]); err == nil {
		return src.errorf(line, "column %s: %.300s", parts[2], parts[3])
	}
	return src.errorf(1+bytes.Count(bytes.TrimSpace(text), []byte("\n")), "%.300s", parts[3])
}
