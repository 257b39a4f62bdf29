// The pictures of the two families on graphs.
import type { ColoringProblem } from "#gen/coloring_pb";
import type { Graph, Graph_Edge } from "#gen/graph_pb";
import type { SearchProblem } from "#gen/search_pb";
import { svg } from "../dom";
import { stepsOfItems, type Chain } from "../model/chain";
import { clip, number, tame } from "../words";
import { layout, type Point } from "./layout";
import type { Picture, Size } from "./picture";

/** Past these, labels and unused edges would hide the rest. */
const [mostLabels, mostEdges] = [30, 3000];

const hues = [185, 295, 50, 250, 355, 140, 85];

/** Draws a graph. `mark` gives the shapes of a vertex, from the radius that there is room for. */
function drawing(graph: Graph | undefined, size: Size, mark: (vertex: number, radius: number) => SVGElement[]) {
  if (!graph) return undefined;
  const labelled = graph.vertices.length <= mostLabels;
  const points = layout(graph, size, labelled ? { x: Math.min(64, size.width / 6), y: 28 } : { x: 14, y: 14 });
  if (!points) return undefined;

  const radius = Math.max(2, Math.min(11, Math.sqrt((size.width * size.height) / points.length) / 5));
  const segment = ({ u, v }: Graph_Edge) => `M${place(points[u])}L${place(points[v])}`;
  const nodes = graph.vertices.map(({ name, weight = 1 }, v) => {
    const text = tame(name || String(v));
    const node = svg("g", { class: "node", transform: `translate(${place(points[v])})` }, ...mark(v, radius));
    node.append(svg("title", {}, `${text}: weight ${number(weight)}`));
    if (labelled)
      node.append(
        svg("text", { class: "label", y: radius + 13, "text-anchor": "middle" }, clip(text, size.width > 400 ? 18 : 13)),
      );
    return node;
  });
  const mesh = svg("path", { class: "link", d: graph.edges.length <= mostEdges ? graph.edges.map(segment).join("") : "" });
  if (graph.edges.length > 200) mesh.style.opacity = "0.45";
  return { element: svg("svg", { ...size, role: "img" }, mesh, ...nodes), mesh, nodes, segment };
}

function place(point: Point | undefined): string {
  return `${point?.x.toFixed(1)},${point?.y.toFixed(1)}`;
}

/** The network growing from its root. */
export function network({ graph, root }: SearchProblem, size: Size): Picture | undefined {
  const weights = graph?.vertices.map(({ weight = 1 }, v) => (v === root ? 0 : weight)) ?? [];
  const heaviest = weights.reduce((most, weight) => Math.max(most, weight), 0) || 1;
  const alike = weights.every((weight) => weight === heaviest || weight === 0);
  const parts = drawing(graph, size, (v, radius) => [
    v === root
      ? svg("rect", { x: -8, y: -8, width: 16, height: 16, rx: 3 })
      : svg("circle", { r: radius * (0.4 + (alike ? 0.1 : 0.6) * Math.sqrt((weights[v] ?? 0) / heaviest)) + 0.5 }),
  ]);
  if (!graph || !parts) return undefined;
  const { element, mesh, nodes, segment } = parts;
  const [open, latest] = [svg("path", { class: "link done" }), svg("path", { class: "link done latest" })];
  mesh.after(open, latest);
  if (graph.edges.length > 6 * nodes.length) mesh.remove(); // so many would hide the open ones
  nodes[root]?.classList.add("root");
  element.append(...nodes.slice(root, root + 1)); // on top of the others
  element.ariaLabel = "The network, with the edges that are open";

  function draw(chain: Chain, count: number): void {
    const edgesOf = (from: number) =>
      chain.rows.slice(from, count).flatMap((row) => row.items.flatMap((item) => graph?.edges[item] ?? []));
    const edges = edgesOf(0);
    open.setAttribute("d", edges.map(segment).join(""));
    latest.setAttribute(
      "d",
      count < chain.rows.length
        ? edgesOf(Math.max(0, count - 1))
            .map(segment)
            .join("")
        : "",
    );
    const reached = new Set(edges.flatMap(({ u, v }) => [u, v])).add(root);
    nodes.forEach((node, v) => node.classList.toggle("done", reached.has(v)));
  }
  return { title: "Network", caption: "It grows from the square. Larger places weigh more.", element, draw };
}

/** The graph with a colour and its number on each vertex. */
export function colouredGraph({ graph }: ColoringProblem, size: Size): Picture | undefined {
  const badges: (SVGElement | undefined)[] = [];
  const parts = drawing(graph, size, (v, radius) =>
    radius < 8 ? [svg("circle", { r: radius })] : [svg("circle", { r: radius }), (badges[v] = svg("text", { class: "badge" }))],
  );
  if (!parts) return undefined;
  parts.element.ariaLabel = "The graph, with the colours of its vertices";

  function draw(chain: Chain, count: number): void {
    const colours = stepsOfItems(chain, count);
    parts?.nodes.forEach((node, v) => {
      const colour = colours.get(v);
      const hue = hues[(colour ?? 1) - 1] ?? 137.5 * (colour ?? 1); // the golden angle keeps any number of hues apart
      node.classList.toggle("done", colour !== undefined);
      node.style.setProperty("--colour", `light-dark(oklch(0.56 0.14 ${hue}), oklch(0.78 0.13 ${hue}))`);
      badges[v]?.replaceChildren(String(colour ?? ""));
    });
  }
  return { title: "Colouring", caption: "Each step is a colour. Neighbours never share one.", element: parts.element, draw };
}
