package cli

import (
	"google.golang.org/protobuf/proto"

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

// complete adds a job's problem and reading, and reports whether it has the second. Any client
// may have made the job, so the reading may hold anything.
func (p *presentation) complete(request *minsumv1.SolveRequest) (whole bool) {
	file := &minsumv1.ConvertResponse{}
	if whole = len(request.GetReading()) > 0 && proto.Unmarshal(request.GetReading(), file) == nil; whole {
		p.file = file
	}
	p.file.Problem = request.GetProblem()
	return whole
}

// The labels by which the first release shows a job, which has no reading there.
const afreshLabel, testsLabel, unitLabel = "minsum/afresh", "minsum/tests", "minsum/unit"

// readingLabel marks a job whose result may mislead without its reading, which an older server drops.
const readingLabel = "minsum/reading"

func (p presentation) labels() map[string]string {
	labels, file := map[string]string{}, p.file
	for label, set := range map[string]bool{
		afreshLabel: p.afresh, testsLabel: file.GetTests(), readingLabel: file.GetAssumed() || file.GetFailures() || file.GetCalendar() != nil,
	} {
		if set {
			labels[label] = "true"
		}
	}
	if file.GetUnit() != "" {
		labels[unitLabel] = file.GetUnit()
	}
	return labels
}

// presentationOf returns what holds until the job's reading is known, or if it has none.
func presentationOf(job *minsumv1.Job) presentation {
	labels := job.GetLabels()
	return presentation{afresh: labels[afreshLabel] == "true", file: &minsumv1.ConvertResponse{
		Tests: labels[testsLabel] == "true", Unit: labels[unitLabel], Assumed: labels[readingLabel] == "true",
	}}
}
