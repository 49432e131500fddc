import { field, param, records } from "../../lib/index.ts";

/** By cell. The corners run counter-clockwise. */
export const cellShapes = records([field.sortable], { id: field.text, corners: field.numbers });

export const touching = param.switch({ about: "shapes that only touch overlap too" });
