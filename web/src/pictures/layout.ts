// Where the vertices of a graph go.
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";
import type { Graph } from "#gen/graph_pb";
import type { Size } from "./picture";

export interface Point {
  x: number;
  y: number;
}

/** The most vertices that are drawn where the problem puts them, and the most that are arranged here. */
const [mostPlaced, mostArranged] = [2000, 300];

const known = new WeakMap<Graph, Point[]>();

/** Returns a point for each vertex, within margins, or nothing if the graph is too large to make out. */
export function layout(graph: Graph, size: Size, margin: Point): Point[] | undefined {
  const placed = graph.vertices.every(({ x, y }) => Number.isFinite(x) && Number.isFinite(y));
  if (graph.vertices.length > (placed ? mostPlaced : mostArranged)) return undefined;
  const points = known.get(graph) ?? (placed ? graph.vertices.map(({ x = 0, y = 0 }) => ({ x, y: -y })) : arrange(graph));
  known.set(graph, points);

  const extent = (axis: keyof Point, room: number) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, scale: (room - 2 * margin[axis]) / (high - low || Number.MIN_VALUE) };
  };
  const [across, down] = [extent("x", size.width), extent("y", size.height)];
  // Some stretching fills the frame, and more would misrepresent a map.
  const most = Math.min(2 * across.scale, 2 * down.scale, Number.MAX_VALUE);
  return points.map(({ x, y }) => ({
    x: size.width / 2 + (x - across.middle) * Math.min(across.scale, most),
    y: size.height / 2 + (y - down.middle) * Math.min(down.scale, most),
  }));
}

/** Lets the edges pull and the vertices push. Of a dense graph only the cheapest edges count. */
function arrange({ vertices, edges }: Graph): Point[] {
  const nodes = vertices.map(() => ({ x: NaN, y: NaN }));
  const cheapest = edges.toSorted((a, b) => (a.cost ?? 1) - (b.cost ?? 1)).slice(0, 8 * nodes.length);
  forceSimulation(nodes)
    .force("edges", forceLink(cheapest.map(({ u, v }) => ({ source: u, target: v }))))
    .force("apart", forceManyBody().strength(-200))
    .force("across", forceX().strength(0.06))
    .force("down", forceY().strength(0.12))
    .alphaDecay(0.04)
    .stop()
    .tick(150);
  return nodes;
}
