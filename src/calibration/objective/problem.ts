/** A fit to quotes as a least-squares problem: shared parameters, and a state for each date. */
import type { Bump } from "../../engines/fourier/expansion/derivative.js";
import { LARGEST_CUT_OFF } from "../../engines/fourier/surface.js";
import type { JacobianColumn, Evaluation, Problem } from "../../math/optimise/least-squares.js";
import { sumOver } from "../../math/statistics.js";
import { faultIn } from "../../models/model.js";
import type { Values } from "../../models/parameter.js";
import { spedUp } from "../../models/schedule/retiming.js";
import type { Transform } from "../../models/transform.js";
import type { ParameterSpace } from "../space/parameter-space.js";
import { paceAxesOf, paceColumns } from "./pace-columns.js";
import { type TransformMaker, transformMaker } from "./shared-solutions.js";
import type { Misfit, Target } from "./target.js";

/** The finite-difference step. The cumulant function is smooth and is differenced at fixed nodes, so it can be small. */
const BUMP = 1e-6;

/**
 * Where a variance can go negative, a sketch understates how much of the integral is cut off. So a fit on the sketch has
 * a tighter limit, or it would end on values that the exact model cannot price.
 */
const LARGEST_CUT_OFFS = { exact: LARGEST_CUT_OFF, sketch: LARGEST_CUT_OFF / 4 };

/** Stands in for an axis, for the one bump that scales all of a -TERM model's paces together. */
const ALL_PACES = -1;

/** A penalty that draws one coordinate towards a target. */
export interface Pull {
  readonly axis: number;
  readonly target: number;
  readonly weight: number;
}

const residualOf = ({ axis, target, weight }: Pull, x: readonly number[]): number =>
  weight * (x[axis] - target);

/** Whether a problem prices with the model itself, or with its sketch where it has one. */
type Detail = keyof typeof LARGEST_CUT_OFFS;

interface Variant {
  readonly detail?: Detail;
  readonly pulls?: readonly Pull[];
  /** More residuals, of the last date's values. They follow the pulls'. */
  readonly penalties?: (values: Values) => readonly number[];
  /** For sharing solutions with other problems. */
  readonly makeTransform?: TransformMaker;
}

export class QuoteProblem implements Problem {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly kinks: readonly (number | undefined)[];
  /** The number of quotes. A residual for each pull follows theirs. */
  readonly rows: number;
  readonly pulls: readonly Pull[];
  private readonly detail: Detail;
  private readonly makeTransform: TransformMaker;
  /** The row at which each date's residuals begin. */
  private readonly offsets: readonly number[];

  constructor(
    readonly space: ParameterSpace,
    readonly targets: readonly Target[],
    private readonly variant: Variant = {},
  ) {
    this.detail = variant.detail ?? "exact";
    this.pulls = variant.pulls ?? [];
    const dates = targets.map(({ quotes }) => quotes);
    this.makeTransform = variant.makeTransform ?? transformMaker(space.type, dates);
    this.lower = space.lower;
    this.upper = space.upper;
    this.kinks = space.axes.map(({ reparameterisation }) =>
      reparameterisation?.hasKinkAtZero ? 0 : undefined,
    );
    let rows = 0;
    this.offsets = dates.map((quotes) => (rows += quotes.length) - quotes.length);
    this.rows = rows;
  }

  /** The same problem with further pulls. */
  pulled(pulls: readonly Pull[]): QuoteProblem {
    return new QuoteProblem(this.space, this.targets, { ...this.variant, pulls: [...this.pulls, ...pulls] });
  }

  penalised(penalties: Variant["penalties"]): QuoteProblem {
    return new QuoteProblem(this.space, this.targets, { ...this.variant, penalties });
  }

  private penaltiesAt(x: readonly number[]): readonly number[] {
    return this.variant.penalties?.(this.space.valuesAt(x, this.targets.length - 1)) ?? [];
  }

  /** The part of the sum of squares that the pulls and penalties add at `x`. */
  costOfPulls(x: readonly number[]): number {
    return (
      sumOver(this.pulls, (pull) => residualOf(pull, x) ** 2) +
      sumOver(this.penaltiesAt(x), (penalty) => penalty ** 2)
    );
  }

  costOfMissing(volError: number): number {
    return sumOver(this.targets, (target) => target.costOfMissing(volError));
  }

  evaluate(x: readonly number[]): Evaluation | undefined {
    const misfits: Misfit[] = [];
    for (const [date, target] of this.targets.entries()) {
      const transform = this.transformAt(x, date);
      const misfit = transform && target.misfitOf(transform, LARGEST_CUT_OFFS[this.detail]);
      if (!misfit || misfit.residuals.some(Number.isNaN)) return undefined;
      misfits.push(misfit);
    }
    const penalties = this.penaltiesAt(x);
    if (!penalties.every(Number.isFinite)) return undefined;
    const residuals = new Float64Array(this.rows + this.pulls.length + penalties.length);
    misfits.forEach((misfit, date) => residuals.set(misfit.residuals, this.offsets[date]));
    residuals.set([...this.pulls.map((pull) => residualOf(pull, x)), ...penalties], this.rows);
    let columns: JacobianColumn[] | undefined;
    return { residuals, jacobian: () => (columns ??= this.jacobian(x, misfits, penalties)) };
  }

  /** The same problem on the model's sketch, a cheap approximation of its transform, if it has one. */
  sketched(x: readonly number[]): QuoteProblem | undefined {
    return (
      this.transformAt(x, 0)?.sketch &&
      new QuoteProblem(this.space, this.targets, { ...this.variant, detail: "sketch" })
    );
  }

  private transformAt(x: readonly number[], date: number): Transform | undefined {
    return this.transformOf(this.space.valuesAt(x, date));
  }

  private transformOf(values: Values): Transform | undefined {
    if (faultIn(this.space.type, values)) return undefined;
    const transform = this.makeTransform(values);
    return this.detail === "sketch" ? (transform.sketch ?? transform) : transform;
  }

  private jacobian(
    x: readonly number[],
    misfits: readonly Misfit[],
    penalties: readonly number[],
  ): JacobianColumn[] {
    const columns = this.space.axes.map(({ date }): JacobianColumn =>
      date === undefined
        ? { offset: 0, values: new Float64Array(this.rows) }
        : { offset: this.offsets[date], values: new Float64Array(this.targets[date].quotes.length) },
    );
    const paces = paceAxesOf(this.space);
    misfits.forEach((misfit, date) => {
      // A step can make the model invalid, or its transform infinite on the line along which a far strike is
      // integrated. Such a step is tried in the other direction.
      let pending = this.space.axesOn(date).filter((axis) => !paces.includes(axis));
      if (paces.length > 0) pending.push(ALL_PACES);
      for (const direction of [1, -1]) {
        const bumps = pending.flatMap((axis) => this.bump(x, axis, direction, date) ?? []);
        const derivatives = bumps.length > 0 ? misfit.derivatives(bumps) : [];
        bumps.forEach(({ axis }, i) => {
          if (!derivatives[i].every(Number.isFinite)) return;
          const found =
            axis === ALL_PACES
              ? paceColumns(this.space, x, this.targets[date].quotes, derivatives[i])
              : [[axis, derivatives[i]] as const];
          for (const [own, values] of found)
            columns[own].values.set(values, this.offsets[date] - columns[own].offset);
          pending = pending.filter((other) => other !== axis);
        });
      }
      for (const axis of pending.flatMap((own) => (own === ALL_PACES ? paces : own)))
        columns[axis] = { ...columns[axis], hasGaps: true };
    });
    this.pulls.forEach(({ axis, weight }, i) => {
      columns[axis] = reaching(columns[axis], this.rows + i);
      columns[axis].values[this.rows + i - columns[axis].offset] = weight;
    });
    const first = this.rows + this.pulls.length;
    for (const axis of penalties.some(Boolean) ? this.space.axesOn(this.targets.length - 1) : []) {
      const step = x[axis] + BUMP > this.upper[axis] ? -BUMP : BUMP;
      const slopes = this.penaltiesAt(x.with(axis, x[axis] + step)).map(
        (moved, i) => (moved - penalties[i]) / step || 0,
      );
      columns[axis] = reaching(columns[axis], first + slopes.length - 1);
      columns[axis].values.set(slopes, first - columns[axis].offset);
    }
    return columns;
  }

  private bump(
    x: readonly number[],
    axis: number,
    direction: number,
    date: number,
  ): (Bump & { axis: number }) | undefined {
    if (axis === ALL_PACES) {
      // A shorter time is tried first, as a moment that exists now existed then.
      const step = -direction * BUMP;
      const model = { type: this.space.type, values: this.space.valuesAt(x, date) };
      const transform = this.transformOf(spedUp(model, 1 + step).values);
      return transform && { transform, step, axis };
    }
    const step = direction * (x[axis] + BUMP > this.upper[axis] ? -BUMP : BUMP);
    const transform = this.transformAt(x.with(axis, x[axis] + step), date);
    return transform && { transform, step, axis };
  }
}

/** A copy of the column, padded with zeros down to this row. */
function reaching(column: JacobianColumn, row: number): JacobianColumn {
  const longer = new Float64Array(row + 1 - column.offset);
  longer.set(column.values);
  return { ...column, values: longer };
}
