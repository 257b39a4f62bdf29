// A chart of two stepped lines that follows the size of its box and the theme.
import uPlot from "uplot";
import { byId } from "../dom";
import { brief, number } from "../words";
import { colour, onThemeChange } from "./theme";

/** Writes a value of an axis that goes up to `largest`. */
type Tick = (value: number, largest: number) => string;

interface Line {
  label: string;
  stroke: string;
  fill?: string;
  dash?: number[];
}

interface Style {
  x: { label: string; tick: Tick };
  lines: [Line, Line];
  /** Shade the space between the lines, mark their ends, and let the y axis start above zero. */
  closing?: boolean;
}

export type Points = [x: number[], first: (number | null)[], second: (number | null)[]];

export class Chart {
  private readonly box: HTMLElement;
  private plot?: uPlot;
  private points: Points = [[], [], []];

  constructor(
    id: string,
    private readonly style: Style,
  ) {
    this.box = byId(id);
    this.box.setAttribute("role", "img");
    new ResizeObserver(() => this.rebuild()).observe(this.box);
    onThemeChange(() => this.rebuild());
  }

  /** The words describe the chart to a screen reader, and stand in for it if it has no points. */
  show(points: Points, words: string): void {
    this.points = points;
    this.box.setAttribute("aria-label", words);
    if (points[0].length > 0) delete this.box.dataset.empty;
    else this.box.dataset.empty = words;
    this.plot?.setData(points);
  }

  private rebuild(): void {
    this.plot?.destroy();
    this.plot = this.box.clientWidth > 0 ? new uPlot(this.options(), this.points, this.box) : undefined;
  }

  private options(): uPlot.Options {
    const { x, lines, closing } = this.style;
    const axis = (tick: Tick): uPlot.Axis => ({
      stroke: colour("muted"),
      font: `11px ${getComputedStyle(this.box).fontFamily}`,
      grid: { stroke: colour("line"), width: 1 },
      ticks: { show: false },
      values: (_, ticks) => {
        const labels = ticks.map((value) => tick(value, Math.max(...ticks)));
        return new Set(labels).size < ticks.length ? ticks.map(number) : labels;
      },
    });
    const legend = (write: Tick) => (_: uPlot, value: number | null) => (value == null ? "" : write(value, value));
    const fromZero: uPlot.Range.Function = (_, _min, max) => [0, max * 1.04 || 1];
    const padded: uPlot.Range.Function = (plot, least, max) => {
      // An early, weak bound would flatten all that follows, so any but the last two may lie below the chart.
      const [before, last] = [plot.data[2]?.at(-2) ?? least, plot.data[2]?.at(-1) ?? least];
      const min = max > last * (1 + 1e-6) ? Math.max(least, Math.min(before, last - 3 * (max - last))) : least;
      const room = Math.max((max - min) * 0.1, max * 0.001) || 1;
      return [Math.max(0, min - room), max + room];
    };
    return {
      width: this.box.clientWidth,
      height: 192,
      padding: [8, 14, 0, 0],
      legend: { markers: { dash: (_, series) => (lines[series - 1]?.dash ? "dashed" : "solid") } },
      cursor: { y: false, drag: { x: false } },
      scales: {
        x: { time: false, range: (plot) => fromZero(plot, 0, plot.data[0].at(-1) ?? 0, "x") },
        y: { range: closing ? padded : fromZero },
      },
      axes: [
        { ...axis(x.tick), size: 26, space: 70 },
        { ...axis(brief), size: (_, labels) => 14 + 7 * Math.max(3, ...(labels ?? []).map((text) => text.length)), space: 32 },
      ],
      bands: closing ? [{ series: [1, 2], fill: colour("second-wash") }] : [],
      series: [
        { label: x.label, value: legend(x.tick) },
        ...lines.map((line, i): uPlot.Series => ({
          label: line.label,
          stroke: colour(line.stroke),
          fill: line.fill && colour(line.fill),
          dash: line.dash?.map((length) => length * devicePixelRatio),
          width: line.dash ? 1.5 : 2,
          paths: uPlot.paths.stepped?.({ align: 1 }),
          points: {
            show: false,
            size: 10 - 4 * i,
            fill: colour(line.stroke),
            filter: (plot) => (closing ? [plot.data[0].length - 1] : null),
          },
          value: legend(brief),
        })),
      ],
    };
  }
}
