package service

import (
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// maxPiece leaves room within 1 MiB for a piece's framing and for any envelope.
const maxPiece = 1<<20 - 8<<10

// Split sends an event whole if it fits in 1 MiB. Otherwise it sends the event
// without its lists, which it takes from it, and then the lists in pieces.
func Split(event *minsumv1.SolveResponse, send func(*minsumv1.SolveResponse) error) error {
	if proto.Size(event) <= maxPiece {
		return send(event)
	}
	pieces := []*minsumv1.SolveResponse{event}
	piece := func() *minsumv1.SolveResponse {
		pieces = append(pieces, &minsumv1.SolveResponse{})
		return pieces[len(pieces)-1]
	}
	switch e := event.GetEvent().(type) {
	case *minsumv1.SolveResponse_Started:
		add := func(m *minsumv1.Started) { piece().Event = &minsumv1.SolveResponse_Started{Started: m} }
		take(&e.Started.Warnings, textSize, func(l []string) { add(&minsumv1.Started{Warnings: l}) })
	case *minsumv1.SolveResponse_Step:
		add := func(m *minsumv1.Step) { piece().Event = &minsumv1.SolveResponse_Step{Step: m} }
		take(&e.Step.Items, positionSize, func(l []uint32) { add(&minsumv1.Step{Items: l}) })
		take(&e.Step.Names, textSize, func(l []string) { add(&minsumv1.Step{Names: l}) })
	case *minsumv1.SolveResponse_Progress:
		add := func(m *minsumv1.Progress) { piece().Event = &minsumv1.SolveResponse_Progress{Progress: m} }
		take(&e.Progress.Order, positionSize, func(l []uint32) { add(&minsumv1.Progress{Order: l}) })
		take(&e.Progress.Workers, positionSize, func(l []uint32) { add(&minsumv1.Progress{Workers: l}) })
	case *minsumv1.SolveResponse_Result:
		add := func(m *minsumv1.Result) { piece().Event = &minsumv1.SolveResponse_Result{Result: m} }
		take(&e.Result.Order, positionSize, func(l []uint32) { add(&minsumv1.Result{Order: l}) })
		take(&e.Result.Names, textSize, func(l []string) { add(&minsumv1.Result{Names: l}) })
		take(&e.Result.Spent, numberSize, func(l []float64) { add(&minsumv1.Result{Spent: l}) })
		take(&e.Result.Gained, numberSize, func(l []float64) { add(&minsumv1.Result{Gained: l}) })
		take(&e.Result.Workers, positionSize, func(l []uint32) { add(&minsumv1.Result{Workers: l}) })
		take(&e.Result.Starts, numberSize, func(l []float64) { add(&minsumv1.Result{Starts: l}) })
		take(&e.Result.Reasons, reasonSize, func(l []*minsumv1.Reason) { add(&minsumv1.Result{Reasons: l}) })
		take(&e.Result.Warnings, textSize, func(l []string) { add(&minsumv1.Result{Warnings: l}) })
	}
	for i, p := range pieces {
		p.Continued = i < len(pieces)-1
		if err := send(p); err != nil {
			return err
		}
	}
	return nil
}

// take empties a list, handing it over in parts that each fit a piece.
func take[T any](list *[]T, size func(T) int, part func([]T)) {
	for rest := *list; len(rest) > 0; {
		n, bytes := 1, size(rest[0])
		for ; n < len(rest); n++ {
			if bytes += size(rest[n]); bytes > maxPiece {
				break
			}
		}
		part(rest[:n])
		rest = rest[n:]
	}
	*list = nil
}

func positionSize(p uint32) int         { return protowire.SizeVarint(uint64(p)) }
func textSize(s string) int             { return 1 + protowire.SizeBytes(len(s)) }
func numberSize(float64) int            { return protowire.SizeFixed64() }
func reasonSize(r *minsumv1.Reason) int { return 2 + protowire.SizeBytes(proto.Size(r)) }
