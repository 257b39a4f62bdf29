package problems

import (
	"bytes"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// planOptions returns those of a request, without its file of holidays.
func planOptions(o *minsumv1.ReadOptions) format.PlanOptions {
	return format.PlanOptions{
		Team: o.GetTeam(), Start: o.GetStart(), PointsPerDay: o.GetPointsPerDay(), IncludeDone: o.GetIncludeDone(),
		Workdays: o.GetWorkdays(), DateOrder: o.GetDateOrder(), Scales: o.GetScales(), DoneStatuses: o.GetDoneStatuses(),
		Links: o.GetLinks(), Flat: o.GetFlat(), IgnoreLags: o.GetIgnoreLags(), BlankSize: o.GetBlankSize(),
	}
}

// save returns the file that a request asks for, or nil if it asks for none.
func save(input *format.Input, request *minsumv1.SavePlan) (*minsumv1.File, error) {
	if request == nil {
		return nil, nil
	}
	var content bytes.Buffer
	if err := input.Save(&content, request.GetName(), request.GetResult()); err != nil {
		return nil, rpcerr.Invalid("save", err.Error())
	}
	return &minsumv1.File{Name: request.GetName(), Content: content.Bytes()}, nil
}
