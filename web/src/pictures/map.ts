// A network in its true shapes, with each crew's work in a colour of its own. A city needs a canvas.
import { html } from "../dom";
import type { Chain } from "../model/chain";
import type { RoadMap, XY } from "../model/map";
import { clip, figure, tame } from "../words";
import type { Picture, Size } from "./picture";
import { Viewport } from "./viewport";

/** None is near the red of a blocked road. With more crews they repeat. */
const crewHues = [185, 295, 250, 135, 85, 335, 215];
/** Past these, names and the places that are reached would hide the roads. */
const [mostNamed, mostMarked] = [30, 400];
const legendHeight = 40;

export function mapPicture(map: RoadMap, crews: number, { width, height: room }: Size): Picture {
  const { root, graph } = map.search;
  const [vertices, edges, height] = [graph?.vertices ?? [], graph?.edges ?? [], room - legendHeight];
  const canvas = html("canvas", { role: "img", width: width * devicePixelRatio, height: height * devicePixelRatio });
  Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });

  // The legend holds the colours, so that they follow the theme.
  const key = (text: string, colour: string, kind = "") => {
    const swatch = html("i", { class: kind });
    swatch.style.color = colour;
    return { entry: html("span", {}, swatch, text), colour: () => getComputedStyle(swatch).color };
  };
  const [open, cutOff, blocked] = [
    key("Open", "var(--muted)"),
    key("Cut off", "var(--edge)"),
    key("Blocked", "var(--bad)", "dashed"),
  ];
  const crewKeys = crewHues.slice(0, crews).map((hue, crew) => {
    const text =
      crews === 1 ? "Cleared" : `Crew ${crew + 1}${crew + crewHues.length < crews ? `, ${crew + crewHues.length + 1}…` : ""}`;
    return key(text, `light-dark(oklch(0.56 0.16 ${hue}), oklch(0.8 0.14 ${hue}))`, "thick");
  });
  const keys = [...(map.open.size > 0 ? [open, cutOff] : []), blocked, ...crewKeys];
  const legend = html("div", { class: "legend" }, ...keys.map(({ entry }) => entry));

  const weights = vertices.map(({ weight = 1 }, v) => (v === root ? 0 : weight));
  const places = [...weights.keys()].filter((v) => weights[v]);
  const [heaviest, total] = [weights.reduce((a, b) => Math.max(a, b), 0), weights.reduce((a, b) => a + b, 0)];
  const thickness = Math.min(width, height) / 6 / Math.sqrt(edges.length); // about a quarter of a block
  let state: { chain: Chain; count: number; progress: ReturnType<RoadMap["after"]> } | undefined;
  let frame = 0;
  const ground = html("canvas", { width: canvas.width, height: canvas.height });
  let painted: { look: string; reached: Uint8Array } | undefined;
  const [intact, closed] = [[...map.open], [...edges.keys()].filter((edge) => !map.open.has(edge))];
  const coursesOf = (some: number[]) => some.map((edge) => map.courses[edge] ?? []);
  const view = new Viewport(map.courses, { width, height }, canvas, () => (frame ||= requestAnimationFrame(paint)));

  function stroke(pen: CanvasRenderingContext2D, lines: XY[][], colour: string, lineWidth: number, dashes: number[] = []): void {
    Object.assign(pen, { strokeStyle: colour, lineWidth, lineCap: dashes.length > 0 ? "butt" : "round", lineJoin: "round" });
    pen.setLineDash(dashes);
    for (const line of lines) {
      if (!line.some((point) => view.x(point) > 0) || !line.some((point) => view.x(point) < width)) continue;
      if (!line.some((point) => view.y(point) > 0) || !line.some((point) => view.y(point) < height)) continue;
      pen.beginPath(); // one path of a whole city takes far longer to stroke than its lines do
      let [lastX, lastY] = [Infinity, Infinity];
      for (const point of line) {
        const [x, y] = [view.x(point), view.y(point)];
        if (Math.abs(x - lastX) + Math.abs(y - lastY) >= 2 || point === line.at(-1)) pen.lineTo((lastX = x), (lastY = y));
      }
      pen.stroke();
    }
    pen.setLineDash([]);
  }

  /** Returns the open roads. They are most of a city, so a step forward draws only those that it reaches. */
  function paintGround(reached: Uint8Array, thin: number): HTMLCanvasElement {
    const [pen, look] = [ground.getContext("2d"), [view.scale, view.x([0, 0]), view.y([0, 0]), open.colour()].join()];
    if (!pen) return ground;
    const before =
      painted?.look === look && painted.reached.every((was, v) => was <= (reached[v] ?? 0)) ? painted.reached : undefined;
    const within = (vertices: Uint8Array | undefined, edge: number) => vertices?.[edges[edge]?.u ?? 0] === 1;
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    if (!before) {
      pen.clearRect(0, 0, width, height);
      stroke(pen, coursesOf(intact.filter((edge) => !within(reached, edge))), cutOff.colour(), thin);
    }
    stroke(pen, coursesOf(intact.filter((edge) => within(reached, edge) && !within(before, edge))), open.colour(), thin);
    painted = { look, reached };
    return ground;
  }

  function paint(): void {
    frame = 0;
    const pen = canvas.getContext("2d");
    if (!pen || !state) return;
    const { work, reached } = state.progress;
    const { color: ink, backgroundColor: paper, fontFamily } = getComputedStyle(canvas);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    const thin = Math.min(2, thickness * view.zoom);
    const finished = new Set(work.filter(({ share }) => share >= 1).map(({ edge }) => edge));
    pen.drawImage(paintGround(reached, thin), 0, 0, width, height);
    const left = closed.filter((edge) => !finished.has(edge));
    stroke(pen, coursesOf(left), blocked.colour(), Math.max(thin, 0.5), thin > 1 ? [5, 3] : []);
    for (const [i, { colour }] of crewKeys.entries()) {
      const own = work.filter(({ crew }) => crew % crewKeys.length === i);
      stroke(
        pen,
        own.map((road) => map.cleared(road, reached)),
        colour(),
        Math.max(2, 1 + 1.75 * thin),
      );
    }

    const at = (v: number): XY => [view.x(map.places[v] ?? [0, 0]), view.y(map.places[v] ?? [0, 0])];
    const inView = places.filter((v) => at(v).every((pixel, axis) => pixel > 0 && pixel < (axis ? height : width)));
    const [waiting, radiusOf] = [
      blocked.colour(),
      (v: number) => 2 + (heaviest > 1 ? 5 : 1) * Math.sqrt((weights[v] ?? 0) / heaviest),
    ];
    pen.lineWidth = 1.5;
    for (const v of inView.length <= mostMarked ? inView : []) {
      pen.beginPath();
      pen.arc(...at(v), radiusOf(v), 0, 2 * Math.PI);
      Object.assign(pen, reached[v] ? { fillStyle: ink, strokeStyle: paper } : { fillStyle: paper, strokeStyle: waiting });
      pen.fill();
      pen.stroke();
    }
    const [x, y] = at(root);
    Object.assign(pen, { fillStyle: ink, strokeStyle: paper, lineWidth: 3, font: `12px ${fontFamily}`, textAlign: "center" });
    pen.strokeRect(x - 6, y - 6, 12, 12);
    pen.fillRect(x - 6, y - 6, 12, 12);
    for (const v of [root, ...(inView.length <= mostNamed ? inView : [])]) {
      const [name, [x, y]] = [clip(tame(vertices[v]?.name ?? ""), 18), at(v)];
      if (/^\d*$/.test(name)) continue; // a junction's number
      pen.strokeText(name, x, y + radiusOf(v) + 15);
      pen.fillText(name, x, y + radiusOf(v) + 15);
    }
  }

  function draw(chain: Chain, count: number): void {
    if (chain === state?.chain && count === state.count) return;
    const progress = map.after(chain, count);
    const waiting = places.reduce((sum, v) => sum + (progress.reached[v] ? 0 : (weights[v] ?? 0)), 0);
    state = { chain, count, progress };
    canvas.ariaLabel = `The map, on which a weight of ${figure(waiting)}, of ${figure(total)}, is still cut off`;
    paint();
  }

  const enlarge = html("button", { "aria-label": "Full screen", title: "Full screen" }, "↗");
  enlarge.onclick = () =>
    void (document.fullscreenElement ? document.exitFullscreen() : canvas.closest(".card")?.requestFullscreen());
  if (document.fullscreenEnabled) view.buttons.append(enlarge);
  const element = html("div", { class: "map" }, canvas, view.buttons, legend);
  return {
    title: "Map",
    caption: "The crews start at the square. A hollow place is still cut off.",
    element,
    draw,
    repaint: paint,
  };
}
