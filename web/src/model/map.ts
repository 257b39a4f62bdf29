// A search with its roads' true shapes, and how far a plan has come on it.
import type { Problem } from "#gen/problem_pb";
import type { Shapes } from "#gen/problem_service_pb";
import type { SearchProblem } from "#gen/search_pb";
import type { Chain } from "./chain";

export type XY = [x: number, y: number];

/** A road that a crew has cleared or is clearing. */
export interface Work {
  edge: number;
  crew: number;
  /** How much of it is cleared, up to 1. */
  share: number;
}

/** Metres in a degree of latitude, on the sphere that the lengths are measured on. */
const degree = 111_195;

export class RoadMap {
  /** In metres east and south of the root, unless the map is planar. */
  readonly places: XY[];
  readonly courses: XY[][];
  readonly open: Set<number>;
  private readonly touching: number[][];

  constructor(
    readonly search: SearchProblem,
    { state }: Problem,
    { bends, offsets, planar }: Shapes,
  ) {
    const { vertices = [], edges = [] } = search.graph ?? {};
    const { x: x0 = 0, y: y0 = 0 } = vertices[search.root] ?? {};
    const east = degree * Math.cos((y0 * Math.PI) / 180);
    const project = (x = 0, y = 0): XY =>
      planar ? [x - x0, y0 - y] : [east * (((x - x0 + 540) % 360) - 180), degree * (y0 - y)]; // round the globe the short way
    this.places = vertices.map(({ x, y }) => project(x, y));
    this.open = new Set(state?.done);
    this.touching = vertices.map(() => []);
    let at = 0;
    this.courses = edges.map(({ u, v }, edge) => {
      const { x = 0, y = 0 } = vertices[u] ?? {};
      const course = [project(x, y)];
      for (const end = Math.min(offsets.length, at + 2 * (bends[edge] ?? 0)); at < end; at += 2)
        course.push(project(x + (offsets[at] ?? 0), y + (offsets[at + 1] ?? 0)));
      course.push(this.places[v] ?? [0, 0]);
      for (const end of [u, v]) this.touching[end]?.push(edge);
      return course;
    });
  }

  /** Returns the work up to the end of the first rows of a chain, and the vertices that can be reached by then. */
  after({ rows }: Chain, count: number): { work: Work[]; reached: Uint8Array } {
    const now = rows[count - 1]?.spent ?? 0;
    const work = rows.flatMap(({ items, slot, spent }, i) => {
      const share = i < count ? 1 : slot && slot.start < now ? (now - slot.start) / (spent - slot.start) : 0;
      return share > 0 ? items.map((edge) => ({ edge, crew: slot?.worker ?? 0, share })) : [];
    });
    const cleared = new Set(rows.slice(0, count).flatMap(({ items }) => items));
    const [reached, found] = [new Uint8Array(this.places.length), [this.search.root]];
    reached[this.search.root] = 1;
    for (const vertex of found) {
      for (const edge of this.touching[vertex] ?? []) {
        const { u = 0, v = 0 } = this.search.graph?.edges[edge] ?? {};
        const other = u === vertex ? v : u;
        if (reached[other] || !(this.open.has(edge) || cleared.has(edge))) continue;
        reached[other] = 1;
        found.push(other);
      }
    }
    return { work, reached };
  }

  /** Returns the cleared part of a road, which starts at an end that is reached. */
  cleared({ edge, share }: Work, reached: Uint8Array): XY[] {
    const whole = this.courses[edge] ?? [];
    if (share >= 1) return whole;
    const course = reached[this.search.graph?.edges[edge]?.u ?? 0] ? whole : whole.toReversed();
    const legs = course.slice(1).map((to, i) => ({ from: course[i] ?? to, to }));
    const lengthOf = ({ from, to }: (typeof legs)[number]) => Math.hypot(to[0] - from[0], to[1] - from[1]);
    let left = share * legs.reduce((sum, leg) => sum + lengthOf(leg), 0);
    const part = course.slice(0, 1);
    for (const leg of legs) {
      const [{ from, to }, t] = [leg, Math.min(1, left / lengthOf(leg))];
      if (t > 0) part.push([from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])]);
      left -= lengthOf(leg);
    }
    return part;
  }
}
