// Package convert translates between the API's messages and the solver's types.
package convert

import (
	"context"
	"errors"
	"slices"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/coloring"
	"github.com/minsum/minsum/solver/search"
)

// Problem validates a problem. The field of an input error is a path from the request.
// The decision diagram of a formula may have so many nodes, or the default if that is 0.
func Problem(ctx context.Context, message *minsumv1.Problem, maxNodes int) (*solver.Problem, error) {
	var (
		problem *solver.Problem
		err     error
	)
	workers, now := team(ctx, message.GetTeam()), state(ctx, message.GetState())
	if err := checkParts(message); err != nil {
		return nil, err
	}
	switch kind := message.GetKind().(type) {
	case *minsumv1.Problem_Cover:
		problem, err = coverProblem(ctx, kind.Cover, workers, now)
	case *minsumv1.Problem_Schedule:
		problem, err = scheduleProblem(ctx, kind.Schedule, workers, now)
	case *minsumv1.Problem_Formula:
		problem, err = formulaProblem(ctx, message, maxNodes)
	case *minsumv1.Problem_Search:
		problem, err = search.New(ctx, search.Input{Graph: graph(ctx, kind.Search.GetGraph()), Root: int(kind.Search.GetRoot()), Team: workers, State: now})
	case *minsumv1.Problem_Coloring:
		if now != nil {
			return nil, &solver.InputError{Field: "problem.state", Message: "a colouring has no state; remove it"}
		}
		problem, err = coloring.New(ctx, coloring.Input{Graph: graph(ctx, kind.Coloring.GetGraph())})
	case *minsumv1.Problem_General:
		problem, err = generalProblem(ctx, kind.General, now)
	default:
		return nil, &solver.InputError{Field: "problem", Message: "no problem is given; set one of cover, schedule, formula, search, coloring and general"}
	}
	return problem, fromRequest(message, err)
}

// checkParts refuses a team or a state that is not for the problem's family.
func checkParts(message *minsumv1.Problem) error {
	switch name := Family(message); {
	case message.GetTeam() != nil && slices.Contains([]string{"formula", "coloring", "general"}, name):
		return &solver.InputError{Field: "problem.team", Message: "only a schedule, a cover or a search has a team, and this is a " + name + " problem; remove the team"}
	case len(message.GetState().GetOutcomes()) > 0 && name != "formula" && name != "":
		return &solver.InputError{Field: "problem.state.outcomes", Message: "only a formula has outcomes, and this is a " + name + " problem; remove them"}
	}
	return nil
}

// fromRequest makes the field of a family's input error a path from the request.
func fromRequest(message *minsumv1.Problem, err error) error {
	invalid, ok := errors.AsType[*solver.InputError](err)
	switch {
	case !ok || strings.HasPrefix(invalid.Field, "team."):
		return err
	case strings.HasPrefix(invalid.Field, "state."):
		return &solver.InputError{Field: "problem." + invalid.Field, Message: invalid.Message}
	}
	return &solver.InputError{Field: "problem." + Family(message) + "." + invalid.Field, Message: invalid.Message}
}

// Family returns the name of a problem's kind, such as "cover", or "" if it has none.
func Family(message *minsumv1.Problem) string {
	m := message.ProtoReflect()
	if field := m.WhichOneof(m.Descriptor().Oneofs().ByName("kind")); field != nil {
		return string(field.Name())
	}
	return ""
}

// Order returns the positions of a message as the solver takes them.
func Order(positions []uint32) []int { return cast[int](positions) }

func positions(order []int) []uint32 { return cast[uint32](order) }

func cast[To, From int | uint32](list []From) []To {
	converted := make([]To, len(list))
	for i, v := range list {
		converted[i] = To(v)
	}
	return converted
}

// each maps a list. The result is never nil. If ctx ends it is left unfinished,
// which does no harm, since every family looks at ctx before its input.
func each[From, To any](ctx context.Context, list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, v := range list {
		if i%4096 == 0 && ctx.Err() != nil {
			break
		}
		converted[i] = convert(v)
	}
	return converted
}
