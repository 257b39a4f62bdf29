import type { Problem } from "#gen/problem_pb";
import { formulaTree } from "./formula";
import { gantt } from "./gantt";
import { colouredGraph, network } from "./graphs";
import type { Picture, Size } from "./picture";

/** Returns the picture that suits a valid problem. One too large for that of its family gets a Gantt chart. */
export function pictureFor({ kind }: Problem, size: Size, unit = ""): Picture {
  const chart = (costs?: (number | undefined)[]) =>
    gantt(
      size,
      unit,
      costs?.map((cost) => cost ?? 1),
    );
  switch (kind.case) {
    case "cover":
      return chart(kind.value.items.map((item) => item.cost));
    case "schedule":
      return chart(kind.value.jobs.map((job) => job.duration));
    case "formula":
      return formulaTree(kind.value, size) ?? chart(kind.value.variables.map((variable) => variable.cost));
    case "search":
      return network(kind.value, size) ?? chart(kind.value.graph?.edges.map((edge) => edge.cost));
    case "coloring":
      return colouredGraph(kind.value, size) ?? chart();
    default:
      return chart();
  }
}
