/**
 * The box that an optimiser moves in, and the map between its points and a model's values.
 *
 * Each free parameter has an axis, and a state such as v0 has one for each quote date. An axis moves a quantity: the
 * parameter itself, or its reparameterisation. The coordinate is asinh(quantity/unit), so that a step of 1 is a large
 * but sensible move along any axis.
 */
import { clamp } from "../../math/statistics.js";
import type { ModelType } from "../../models/model.js";
import { defaultsOf, filterByName, type Values } from "../../models/parameter.js";
import type { Specification } from "../../models/specification.js";
import type { Freedom } from "../settings.js";
import { type Axis, freeNames, plainAxis, reparameterisationsFor, reparameterisedAxis } from "./axes.js";
import { fromBox, toBox, withTailWalls } from "./tail-walls.js";

export class ParameterSpace {
  readonly type: ModelType;
  readonly axes: readonly Axis[];
  /** The corners of the box, in coordinates. */
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  /** The values of the parameters that no axis moves. */
  readonly held: Values;
  /** For each date, the indices of its axes, in the order in which their parameters are worked out. */
  private readonly axesByDate: readonly (readonly number[])[];

  constructor(specification: Specification, freedom: Freedom, dates: number = 1) {
    const { type, given } = specification;
    const free = freeNames(type, freedom);
    const values = { ...defaultsOf(type.parameters), ...given };
    const reparameterisations = reparameterisationsFor(type, free, freedom, values);
    // The box stretches to hold a model that is given in full, unless its walls are what keep the Feller condition.
    const modelToHold = free.every((name) => name in given) && !freedom.feller ? values : undefined;

    this.type = type;
    this.held = filterByName(values, (name) => !free.includes(name));
    const typical = { ...defaultsOf(type.parameters), ...this.held };
    // A history of returns shows its own tails, so a physical model has no limits.
    const limitsTails = freedom.tails !== "free" && !type.isPhysical;
    this.axes = free.flatMap((name): Axis[] => {
      const reparameterisation = reparameterisations.find(({ replaces }) => replaces === name);
      const unlimited = reparameterisation
        ? reparameterisedAxis(reparameterisation, modelToHold)
        : plainAxis(specification, name, freedom.bounds?.[name]);
      const { tailLimit } = type.parameters[name];
      const axis =
        limitsTails && tailLimit
          ? withTailWalls(unlimited, tailLimit, freedom.bounds?.[name], typical)
          : unlimited;
      return type.parameters[name].state
        ? Array.from({ length: dates }, (_, date) => ({ ...axis, date }))
        : [axis];
    });
    this.lower = this.axes.map(({ search }) => Math.asinh(search.min / search.unit));
    this.upper = this.axes.map(({ search }) => Math.asinh(search.max / search.unit));

    // A reparameterisation may read plain parameters and those of earlier reparameterisations, so they come first.
    // Among the plain ones, those with a tail limit come last, as it may read the others.
    const ranks = this.axes.map(({ reparameterisation, tailWalls }) =>
      reparameterisation ? reparameterisations.indexOf(reparameterisation) : tailWalls ? -1 : -2,
    );
    this.axesByDate = Array.from({ length: dates }, (_, date) =>
      [...this.axes.keys()]
        .filter((i) => (this.axes[i].date ?? date) === date)
        .sort((i, j) => ranks[i] - ranks[j]),
    );
  }

  get dates(): number {
    return this.axesByDate.length;
  }

  /** The indices of the axes that matter on a date: the shared ones, and those of its own state. */
  axesOn(date: number): readonly number[] {
    return this.axesByDate[date];
  }

  isAtBound(x: readonly number[], axis: number): boolean {
    return x[axis] <= this.lower[axis] || x[axis] >= this.upper[axis];
  }

  /** The quantity that an axis moves. On a wall of the box it is exactly the bound, with no rounding from sinh. */
  quantityAt(x: readonly number[], axis: number): number {
    const { min, max, unit } = this.axes[axis].search;
    if (x[axis] === this.lower[axis]) return min;
    if (x[axis] === this.upper[axis]) return max;
    return unit * Math.sinh(x[axis]);
  }

  /** The model's values on a date, at the point x. */
  valuesAt(x: readonly number[], date: number): Values {
    const values: Record<string, number> = {};
    for (const name in this.type.parameters)
      values[name] = this.held[name] ?? this.type.parameters[name].value;
    for (const axis of this.axesByDate[date]) {
      const { name, reparameterisation } = this.axes[axis];
      const quantity = fromBox(this.axes[axis], this.quantityAt(x, axis), values);
      values[name] = reparameterisation ? reparameterisation.toParameter(quantity, values) : quantity;
    }
    return values;
  }

  /** The point of the box that is nearest to these values, one set for each date. Shared axes read the first set. */
  coordinatesOf(valuesByDate: readonly Values[]): number[] {
    return this.axes.map((axis) => {
      const { name, reparameterisation, search, date = 0 } = axis;
      const values = valuesByDate[date];
      const quantity = reparameterisation ? reparameterisation.fromParameters(values) : values[name];
      return Math.asinh(clamp(toBox(axis, quantity, values), search.min, search.max) / search.unit);
    });
  }
}
