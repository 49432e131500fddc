import { convexHull, isStrictlyInside, Polygon, type Vertex } from "../../lib/geometry/polygon.ts";
import { BadRow, type Column, column, table } from "../../lib/index.ts";

function parseJson(text: string): unknown {
  try {
    // Python writes pairs in round brackets.
    return JSON.parse(text.includes("(") ? text.replaceAll("(", "[").replaceAll(")", "]") : text);
  } catch {
    return undefined;
  }
}

function numberOf(value: unknown): number {
  if (typeof value === "string") return /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : Number.NaN;
  return typeof value === "number" ? value : Number.NaN;
}

/** Takes [x, y], or {x, y} as Parquet structs come. */
function vertexOf(item: unknown): Vertex {
  const isStruct = typeof item === "object" && item !== null && "x" in item && "y" in item;
  const pair = isStruct ? [item.x, item.y] : item;
  if (Array.isArray(pair) && pair.length === 2) {
    const [x, y] = [numberOf(pair[0]), numberOf(pair[1])];
    if (Number.isFinite(x) && Number.isFinite(y)) return [x, y];
  }
  throw new BadRow("not a list of [x, y]");
}

const polygon: Column<Polygon> = {
  parse(text) {
    const list = parseJson(text);
    if (!Array.isArray(list)) throw new BadRow("not a list of [x, y]");
    const vertices = list.map(vertexOf);
    const hull = convexHull(vertices);
    if (hull.length < 3) throw new BadRow("the shape has no area");
    if (hull.length < vertices.length && vertices.some((vertex) => isStrictlyInside(hull, vertex))) {
      throw new BadRow("a vertex lies inside the hull, so the shape is not convex");
    }
    const corners: number[] = [];
    for (const [x, y] of hull) corners.push(x, y);
    return new Polygon(corners);
  },
};

const id: Column<string> = { parse: (text) => text.replace(/^Shape_(?=.)/, "") };

export const shapes = table({ shape_id: column.named(id, "id"), vertices: polygon });
