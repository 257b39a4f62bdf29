"""Streams a solve from a minsum server.

    protoc --proto_path=../../proto --python_out=. ../../proto/minsum/v1/*.proto
    python3 solve.py 127.0.0.1:50051 ../tests.json
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import grpc
from google.protobuf import json_format

from minsum.v1.solver_pb2 import SolveRequest, SolveResponse


def whole_events(pieces: Iterable[SolveResponse]) -> Iterator[SolveResponse]:
    """Joins the messages of each event that the server had to split."""
    event = SolveResponse()
    for piece in pieces:
        event.MergeFrom(piece)
        if not piece.continued:
            event.continued = False
            yield event
            event = SolveResponse()


def main(address: str, path: str) -> None:
    request = SolveRequest()
    json_format.Parse(Path(path).read_text(encoding="utf-8"), request.problem)
    with grpc.insecure_channel(address) as channel:
        solve = channel.unary_stream(
            "/minsum.v1.SolverService/Solve",
            request_serializer=SolveRequest.SerializeToString,
            response_deserializer=SolveResponse.FromString,
        )
        for event in whole_events(solve(request)):
            if event.HasField("step"):
                step = event.step
                print(f"step {step.number}: {len(step.items)} items at density {step.marginal_density:g}")
            elif event.HasField("result"):
                result = event.result
                print(f"objective {result.objective:g}, gap {result.gap:.2%}, {len(result.names)} names")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit("usage: solve.py ADDRESS PROBLEM.json")
    try:
        main(sys.argv[1], sys.argv[2])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
