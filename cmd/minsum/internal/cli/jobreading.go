package cli

import (
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// reading returns CreateJobRequest.reading. It is empty if the file's words are not UTF-8.
func (p presentation) reading() []byte {
	problem := p.file.GetProblem()
	p.file.Problem = nil
	defer func() { p.file.Problem = problem }()
	reading, err := proto.Marshal(p.file)
	if err != nil {
		return nil
	}
	return reading
}

// complete adds a job's problem and reading. Any client may have made the job, so the reading may hold anything.
func (p *presentation) complete(request *minsumv1.SolveRequest) {
	if file := (&minsumv1.ConvertResponse{}); len(request.GetReading()) > 0 && proto.Unmarshal(request.GetReading(), file) == nil {
		p.file = file
	}
	p.file.Problem = request.GetProblem()
}

// The labels by which a job's result is later shown as solve would have shown it, even if an
// older server has dropped its reading.
const afreshLabel, testsLabel, failuresLabel, unitLabel = "minsum/afresh", "minsum/tests", "minsum/failures", "minsum/unit"

// Those for a plan. The last holds its calendar as JSON.
const assumedLabel, hoursLabel, calendarLabel = "minsum/assumed", "minsum/hours", "minsum/calendar"

// longestCalendar leaves room for the other labels within a job's 1 KiB.
const longestCalendar = 900

func (p presentation) labels() map[string]string {
	labels := map[string]string{}
	if p.afresh {
		labels[afreshLabel] = "true"
	}
	if p.file.GetTests() {
		labels[testsLabel] = "true"
	}
	if p.file.GetFailures() {
		labels[failuresLabel] = "true"
	}
	if p.file.GetUnit() != "" {
		labels[unitLabel] = p.file.GetUnit()
	}
	if p.file.GetAssumed() {
		labels[assumedLabel] = "true"
	}
	if p.file.GetShowHours() {
		labels[hoursLabel] = "true"
	}
	if text := new(strings.Builder); p.file.GetCalendar() != nil && render.JSON(text, p.file.GetCalendar()) == nil && text.Len() <= longestCalendar {
		labels[calendarLabel] = strings.TrimSpace(text.String())
	}
	return labels
}

func presentationOf(job *minsumv1.Job) presentation {
	labels := job.GetLabels()
	calendar := &minsumv1.Calendar{}
	if protojson.Unmarshal([]byte(labels[calendarLabel]), calendar) != nil {
		calendar = nil
	}
	return presentation{afresh: labels[afreshLabel] == "true", file: &minsumv1.ConvertResponse{
		Tests: labels[testsLabel] == "true", Failures: labels[failuresLabel] == "true", Unit: labels[unitLabel],
		Assumed: labels[assumedLabel] == "true", ShowHours: labels[hoursLabel] == "true", Calendar: calendar,
	}}
}
