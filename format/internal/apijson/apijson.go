// Package apijson reads the API's own messages from JSON.
package apijson

import (
	"bytes"
	"encoding/json"
	"regexp"
	"strconv"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format/internal/quickjson"
	"github.com/minsum/minsum/format/internal/source"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Read reads a Problem or a whole SolveRequest in protobuf JSON.
func Read(src *source.File) (*minsumv1.Problem, error) {
	text, err := src.ReadAll()
	if err != nil {
		return nil, err
	}
	request := &minsumv1.SolveRequest{Problem: &minsumv1.Problem{}}
	var message proto.Message = request.GetProblem()
	if key := FirstKey(text); key == "problem" || key == "options" {
		message = request
	}
	if !quickjson.Unmarshal(text, message) {
		if err := protojson.Unmarshal(text, message); err != nil {
			return nil, jsonError(src, text, err)
		}
	}
	src.Outcome.Options = request.GetOptions()
	return request.GetProblem(), nil
}

// FirstKey returns the first key of a JSON object, or "".
func FirstKey(text []byte) string {
	decoder := json.NewDecoder(bytes.NewReader(text))
	_, _ = decoder.Token() // faults are left for protojson to report
	token, _ := decoder.Token()
	key, _ := token.(string)
	return key
}

// jsonError moves the place in protojson's message to where other errors have it.
func jsonError(src *source.File, text []byte, err error) *source.Error {
	parts := regexp.MustCompile(`(?s)^proto:.(?:.*?\(line (\d+):(\d+)\): )?(.*)`).FindStringSubmatch(err.Error())
	if parts == nil {
		return src.Errorf(0, "%v", err)
	}
	if line, err := strconv.Atoi(parts[1]); err == nil {
		return src.Errorf(line, "column %s: %.300s", parts[2], parts[3])
	}
	return src.Errorf(1+bytes.Count(bytes.TrimSpace(text), []byte("\n")), "%.300s", parts[3])
}
