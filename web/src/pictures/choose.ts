import type { Problem } from "#gen/problem_pb";
import type { Shapes } from "#gen/problem_service_pb";
import { RoadMap } from "../model/map";
import type { Times } from "../model/times";
import { formulaTree } from "./formula";
import { gantt, type Item } from "./gantt";
import { colouredGraph, network } from "./graphs";
import { mapPicture } from "./map";
import type { Picture, Size } from "./picture";

/** Returns the picture that suits a valid problem. One too large for that of its family gets a Gantt chart. */
export function pictureFor({ kind }: Problem, size: Size, times: Times): Picture {
  const chart = (items?: Item[]) => gantt(size, times, items);
  switch (kind.case) {
    case "cover":
      return chart(kind.value.items);
    case "schedule":
      return chart(kind.value.jobs.map(({ duration, weight }) => ({ cost: duration, weight })));
    case "formula":
      return formulaTree(kind.value, size) ?? chart(kind.value.variables);
    case "search":
      return network(kind.value, size) ?? chart(kind.value.graph?.edges);
    case "coloring":
      return colouredGraph(kind.value, size) ?? chart();
    default:
      return chart();
  }
}

/** Returns the picture of a search that came from a map. */
export function mapFor(problem: Problem, shapes: Shapes | undefined, size: Size): Picture | undefined {
  if (!shapes || problem.kind.case !== "search") return undefined;
  const crews = Math.max(1, problem.team?.size ?? 0, problem.team?.members.length ?? 0);
  return mapPicture(new RoadMap(problem.kind.value, problem, shapes), crews, size);
}
