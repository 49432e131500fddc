import type { TopLevelSpec } from "vega-lite";
import type { Chart } from "../../../lib/job/definition.ts";
import { printable } from "../../../lib/values/printable.ts";
import type { PlannedOutput } from "../../plan/plan.ts";
import { importModule } from "../../tasks/start/import-module.ts";
import { type ChartPoint, gatherPoints, type Points } from "./points.ts";

const WIDTH = 640;
const HEIGHT = 360;
const INK = "#2f6690";

/** A job's chart of its result, as SVG. */
export async function drawChart(chart: Chart, output: PlannedOutput, rows: AsyncIterable<string[][]>): Promise<string> {
  return renderSvg(specOf(chart, await gatherPoints(chart, output, rows)));
}

export async function renderSvg(spec: TopLevelSpec): Promise<string> {
  // These take longer to load than most jobs take to run.
  const [{ compile }, { parse, View }] = await Promise.all([
    importModule<typeof import("vega-lite")>("vega-lite"),
    importModule<typeof import("vega")>("vega"),
  ]);
  const config = {
    view: { stroke: null },
    axis: { gridColor: "#eee", labelLimit: 240 },
    legend: { labelLimit: 240 },
    title: { anchor: "start" as const, subtitleColor: "#666" },
  };
  return `${await new View(parse(compile({ config, padding: 16, ...spec }).spec), { renderer: "none" }).toSVG()}\n`;
}

function specOf(chart: Chart, { points, note, xIsNumber }: Points): TopLevelSpec {
  // Vega-Lite pastes a title into an expression, and escapes its quotes but not its backslashes.
  const title = (column: string) => printable(column.replaceAll("_", " "), 80).replaceAll("\\", "＼");
  const scheme = new Set(points.map(({ color }) => color)).size > 10 ? "tableau20" : "tableau10";
  const color =
    chart.color === undefined
      ? { value: INK }
      : ({ field: "color", type: "nominal", title: title(chart.color), scale: { scheme } } as const);
  const x = { field: "x", title: title(chart.x) };
  const y = { field: "y", title: title(chart.y), type: "quantitative" } as const;
  const base = {
    title: { text: printable(chart.title, 160), subtitle: note || undefined },
    width: WIDTH,
    height: HEIGHT,
    data: { values: points },
  };

  switch (chart.kind) {
    case "line": {
      const whole = points.every((point) => Number.isInteger(point.x));
      const axis = chart.date
        ? ({ ...x, type: "temporal", scale: { type: "utc" }, axis: { format: "%-d %b %Y", tickCount: 6 } } as const)
        : xIsNumber
          ? ({
              ...x,
              type: "quantitative",
              scale: { zero: false, nice: false },
              axis: whole ? { format: "d", tickMinStep: 1 } : {},
            } as const)
          : ({ ...x, type: "ordinal", sort: null } as const);
      return { ...base, mark: { type: "line", point: points.length <= 60 }, encoding: { x: axis, y, color } };
    }
    case "bar":
      return {
        ...base,
        mark: "bar",
        encoding: { x: { ...x, type: "ordinal", sort: null, axis: { labelAngle: 0, labelOverlap: true } }, y, color },
      };
    case "ranking": {
      // Bars are placed by rank, so that a name listed twice gets two.
      const values = points.map((point, index) => {
        const rank = points.slice(0, index + 1).filter(({ color }) => color === point.color).length;
        return { ...point, y: `${point.color} ${rank}. ${point.y}`.trim() };
      });
      const whole = points.every((point) => Number.isInteger(point.x));
      const encoding = {
        y: { field: "y", type: "nominal", sort: null, title: null },
        x: { ...x, type: "quantitative", axis: whole ? { tickMinStep: 1, format: ",d" } : {} },
        color,
      } as const;
      return { ...base, height: { step: 24 }, data: { values }, mark: "bar", encoding };
    }
    case "map": {
      const [across, up] = equalScales(points);
      const scale = (domain: number[]) => ({ domain, nice: false, zero: false });
      const mark = { type: "circle", size: points.length > 1000 ? 10 : 30, opacity: 0.6 } as const;
      return {
        ...base,
        mark,
        encoding: { x: { ...x, type: "quantitative", scale: scale(across) }, y: { ...y, scale: scale(up) }, color },
      };
    }
  }
}

/** Domains in which a unit is as long across as it is up. */
function equalScales(points: readonly ChartPoint[]): number[][] {
  const extents = (["x", "y"] as const).map((axis) => {
    const values = points.length > 0 ? points.map((point) => Number(point[axis])) : [0];
    return [Math.min(...values), Math.max(...values)];
  });
  const sizes = [WIDTH, HEIGHT];
  const perPixel = 1.08 * Math.max(...extents.map(([low, high], axis) => (high - low) / sizes[axis])) || 1 / HEIGHT;
  return extents.map(([low, high], axis) => [-1, 1].map((side) => (low + high + side * perPixel * sizes[axis]) / 2));
}
