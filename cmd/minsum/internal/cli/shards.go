package cli

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"strconv"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// checkRepeatable refuses to print one worker's part of a plan that the next machine would not find again.
func checkRepeatable(worker int, request *minsumv1.SolveRequest) error {
	if worker > 0 && request.GetOptions().GetTimeLimit().AsDuration() > 0 {
		return usagef("--worker cannot go with a time limit: each machine would find another plan, and items would be lost or done twice; drop --time-limit")
	}
	return nil
}

// checkRepeated is [checkRepeatable] for a solve that a server's limit or an interrupt may have cut short.
func checkRepeated(worker int, result *minsumv1.Result) error {
	switch result.GetStopReason() {
	case minsumv1.StopReason_STOP_REASON_TIME_LIMIT, minsumv1.StopReason_STOP_REASON_DEADLINE, minsumv1.StopReason_STOP_REASON_INTERRUPTED:
		if worker > 0 {
			return errors.New("the solve was cut short, so another machine may find another plan, and no worker's part is printed; --greedy-only takes less time")
		}
	default:
	}
	return nil
}

// fingerprint is the same for two results only if they give each worker the same items in the same order.
func fingerprint(result *minsumv1.Result) string {
	hash := sha256.New()
	for i, worker := range result.GetWorkers() {
		name := strconv.Itoa(int(result.GetOrder()[i]))
		if names := result.GetNames(); len(names) > 0 && names[i] != "" {
			name = names[i]
		}
		_, _ = fmt.Fprintf(hash, "%d\t%s\n", worker, name)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}
