/**
 * Turns a parameter's tail limit into a wall of the box.
 *
 * A limit may depend on other parameters, and a wall cannot move. So the wall stands where the limit is at the model's
 * typical values, and the part of the axis next to it is stretched so that the wall always maps to the limit itself.
 */
import { clamp } from "../../math/statistics.js";
import type { TailLimit, Values } from "../../models/parameter.js";
import type { Bound } from "../settings.js";
import type { Axis, End, TailWall } from "./axes.js";

/** The stretched part reaches this far past the wall and the limit, in coordinates. The rest of the axis is as it was. */
const STRETCHED_LENGTH = 1;

/** The axis with its range cut to the limit. A user's bound on the same side, or beyond the limit, wins. */
export function withTailWalls(axis: Axis, limit: TailLimit, bound: Bound = {}, typical: Values): Axis {
  const { name, reparameterisation, search } = axis;
  const tailWalls = (["min", "max"] as const).flatMap((side): TailWall[] => {
    const parameterLimit = limit[side];
    if (!parameterLimit || bound[side] !== undefined) return [];
    const limitAt = (values: Values): number => {
      const value = parameterLimit(values);
      const quantity = reparameterisation?.fromParameters({ ...values, [name]: value }) ?? value;
      return clamp(quantity, search.min, search.max);
    };
    const leavesRoom = limitAt(typical) !== search[opposite(side)];
    return leavesRoom ? [{ side, unlimited: search[side], limitAt }] : [];
  });
  const walls = Object.fromEntries(tailWalls.map(({ side, limitAt }) => [side, limitAt(typical)]));
  return { ...axis, search: { ...search, ...walls }, tailWalls };
}

function opposite(side: End): End {
  return side === "min" ? "max" : "min";
}

/** Stretches the end of the axis, linearly in coordinates, so that `from` and anything beyond it map to `to`. */
function stretched({ search }: Axis, side: End, quantity: number, from: number, to: number): number {
  if (from === to) return quantity;
  // Coordinates are signed so that they rise away from the wall.
  const unit = side === "min" ? search.unit : -search.unit;
  const [x, start, end, far] = [quantity, from, to, search[opposite(side)]].map((value) =>
    Math.asinh(value / unit),
  );
  const knee = Math.min(Math.max(start, end) + STRETCHED_LENGTH, far);
  if (x >= knee) return quantity;
  return x <= start ? to : unit * Math.sinh(end + ((x - start) * (knee - end)) / (knee - start));
}

/** The quantity that a place in the box stands for, when the other parameters have these values. */
export function fromBox(axis: Axis, inBox: number, values: Values): number {
  let quantity = inBox;
  for (const { side, limitAt } of axis.tailWalls ?? [])
    quantity = stretched(axis, side, quantity, axis.search[side], limitAt(values));
  return quantity;
}

/** The inverse of `fromBox`. */
export function toBox(axis: Axis, quantity: number, values: Values): number {
  let inBox = quantity;
  for (const { side, limitAt } of axis.tailWalls ?? [])
    inBox = stretched(axis, side, inBox, limitAt(values), axis.search[side]);
  return inBox;
}
