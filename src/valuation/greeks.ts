/** The Greeks of American options. They mean what they do in greeks.ts, and are found by revaluation. */
import { DAYS_PER_YEAR } from "../common/calendar.js";
import { attempt, TclError } from "../common/errors.js";
import { solveInGroups } from "../common/groups.js";
import { splitBy } from "../common/split.js";
import { aged, withRateShift } from "../curves/moves.js";
import { onFixedLattice } from "../engines/closed-form/american/fixed-lattice.js";
import { diffusionOf } from "../engines/closed-form/american/on-curves.js";
import {
  type AmericanTerms,
  exerciseValue,
  isNeverExercisedEarly,
  periodsOf,
} from "../engines/closed-form/american/periods.js";
import { type Greek, greeksOf, missingGreek } from "../engines/fourier/greeks/greeks.js";
import { parameterMoves } from "../engines/fourier/greeks/stencils.js";
import { atTheMoneyVol, vegaBumps } from "../engines/vega-bumps.js";
import { createModel, type Model, requireRiskNeutral } from "../models/model.js";
import { rolled, scheduleOf } from "../models/schedule/scheduled-model.js";
import { blackScholesAt, modelAmericanVols } from "./implied-vols.js";
import { type AmericanSpotOption, excessOfWork, priceAmericans, valueAmericans } from "./old/american.js";
import type { Valuation } from "./old/exotic.js";

type Column = (number | TclError)[];
type Move = (terms: AmericanTerms) => AmericanTerms;

/** Each step is long enough to stand above a grid's error, and short enough to bias a Greek by about 1e-4 of itself. */
const PARAMETER_STEP = 0.01;
const RATE_STEP = 5e-4;
/** Time steps by this share of the maturity, but no further than this share of the way to a dividend or a new rate or pace. */
const [TIME_STEP, SHARE_OF_FIRST_PERIOD] = [0.03, 0.2];
/** A share of the variance. A second difference needs a longer step than a first. */
const VOLGA_STEP = 0.08;
/** A price within this share of the spot of what exercise pays is that. */
const ROUNDING = 1e-12;

/** About how many valuations each Greek takes, beyond the one that gives delta and gamma. */
const VALUATIONS = { price: 1, delta: 0, gamma: 0, vega: 2, theta: 2, rho: 2, vanna: 4, volga: 2, bsvega: 3 };

/** Σ weight × column, for each option. */
function combined(...terms: [weight: number, column: Column][]): Column {
  return terms[0][1].map((_, i) => {
    let sum = 0;
    for (const [weight, { [i]: value }] of terms) {
      if (value instanceof TclError) return value;
      sum += weight * value;
    }
    return sum;
  });
}

function fieldOf(valuations: (Valuation | TclError)[], field: "price" | "delta" | "gamma" | "vega"): Column {
  return valuations.map((each) => (each instanceof TclError ? each : (each[field] ?? NaN)));
}

/** Revalues options that share a maturity, and so share their bumped models. */
class Revaluation {
  readonly today: (Valuation | TclError)[];
  private readonly maturity: number;
  private lattices?: (ReturnType<typeof onFixedLattice> | TclError)[];

  constructor(
    private readonly model: Model,
    private readonly options: readonly AmericanSpotOption[],
  ) {
    this.today = valueAmericans(model, options, true);
    this.maturity = options[0].maturity;
  }

  /** Valuations whose errors are alike from one bump to the next. */
  private under(model: Model, move?: Move): (Valuation | TclError)[] {
    const { options, today } = this;
    const moved = move ? options.map(move) : options;
    if (diffusionOf(model)) return model === this.model && !move ? today : valueAmericans(model, moved, true);
    this.lattices ??= today.map((each, i) =>
      each instanceof TclError ? each : attempt(() => onFixedLattice(this.model, options[i])),
    );
    return this.lattices.map((valueOn, i) =>
      valueOn instanceof TclError ? valueOn : attempt(() => valueOn(model, moved[i])),
    );
  }

  private pricesUnder(model: Model, move?: Move): Column {
    return fieldOf(this.under(model, move), "price");
  }

  private perUnitOfVol(valuesUnder: (model: Model) => Column): Column {
    const { down, up, volChange } = vegaBumps(this.model, this.maturity);
    return combined([1 / volChange, valuesUnder(up)], [-1 / volChange, valuesUnder(down)]);
  }

  private vega(): Column {
    const known = this.today.every((each) => each instanceof TclError || each.vega !== undefined);
    return known ? fieldOf(this.today, "vega") : this.perUnitOfVol((model) => this.pricesUnder(model));
  }

  private volga(): Column {
    const { down, up, volChange } = vegaBumps(this.model, this.maturity, VOLGA_STEP);
    const rise = atTheMoneyVol(up, this.maturity) - atTheMoneyVol(this.model, this.maturity);
    const fall = volChange - rise;
    // A state at its lower bound cannot fall, which leaves no third point.
    const weight = down === this.model ? NaN : 2 / volChange;
    return combined(
      [weight / rise, this.pricesUnder(up)],
      [-weight / rise - weight / fall, this.pricesUnder(this.model)],
      [weight / fall, this.pricesUnder(down)],
    );
  }

  private rho(): Column {
    const step = RATE_STEP / Math.max(1, this.maturity);
    const at = (shift: number): Column =>
      this.pricesUnder(this.model, (terms) => ({ ...terms, curves: withRateShift(terms.curves, shift) }));
    return combined([0.5 / step, at(step)], [-0.5 / step, at(-step)]);
  }

  /** Under Black–Scholes the pricing equation gives theta from delta and gamma. */
  private thetaOfDiffusion(variance: number): Column {
    return this.today.map((each, i) => {
      if (each instanceof TclError) return each;
      const { price, delta = NaN, gamma = NaN } = each;
      const { spot, curves } = this.options[i];
      const { rate, carry } = curves.shortRates();
      return rate * price - carry * spot * delta - (variance * spot * spot * gamma) / 2;
    });
  }

  private theta(): Column {
    const clock = scheduleOf(this.model);
    const diffusion = diffusionOf(this.model);
    if (diffusion) return this.thetaOfDiffusion(diffusion.vol ** 2 * clock.paceAt(0));
    const cuts = clock.changes;
    const firstChange = Math.min(...this.options.map((option) => periodsOf(option, cuts)[0].end.time));
    const step = Math.min(TIME_STEP * this.maturity, SHARE_OF_FIRST_PERIOD * firstChange);
    const after = (years: number): Column =>
      this.pricesUnder(rolled(this.model, years * DAYS_PER_YEAR), (terms) => ({
        ...terms,
        maturity: terms.maturity - years,
        curves: aged(terms.curves, years),
      }));
    return combined(
      [-1.5 / step, this.pricesUnder(this.model)],
      [2 / step, after(step)],
      [-0.5 / step, after(2 * step)],
    );
  }

  private inParameter(name: string): Column {
    const today = this.pricesUnder(this.model);
    return combined(
      ...parameterMoves(this.model, name, PARAMETER_STEP).flatMap(
        ({ values, weight }): [number, Column][] => [
          [weight, this.pricesUnder(createModel(this.model.type, values))],
          [-weight, today],
        ],
      ),
    );
  }

  private blackScholesVega(): Column {
    return modelAmericanVols(this.model, this.options).map((vol, i) =>
      vol instanceof TclError ? NaN : americanGreeks(blackScholesAt(vol), [this.options[i]], ["vega"])[0][0],
    );
  }

  column(greek: Greek): Column {
    if (typeof greek === "object") return this.inParameter(greek.parameter);
    if (greek === "price") return priceAmericans(this.model, this.options);
    if (greek === "delta" || greek === "gamma") return fieldOf(this.today, greek);
    if (greek === "bsvega") return this.blackScholesVega();
    if (greek !== "vanna") return this[greek]();
    return this.perUnitOfVol((model) => fieldOf(this.under(model), "delta"));
  }
}

function greeksOfOneMaturity(
  model: Model,
  options: readonly AmericanSpotOption[],
  greeks: readonly Greek[],
): Column[] {
  const revaluation = new Revaluation(model, options);
  const columns = greeks.map((greek) => revaluation.column(greek));
  return options.map((option, i) => {
    const today = revaluation.today[i];
    const payoff = exerciseValue(option);
    const isExercised =
      !(today instanceof TclError) && payoff > 0 && today.price <= payoff + ROUNDING * option.spot;
    return greeks.map((greek, j) => {
      // An option that is best exercised now is its payoff, which moves with the spot alone.
      if (isExercised && greek !== "price") return greek === "delta" ? (option.type === "put" ? -1 : 1) : 0;
      const value = columns[j][i];
      return value instanceof TclError || Number.isFinite(value) ? value : missingGreek(greek);
    });
  });
}

/** For each option, the Greeks asked for. One that is never exercised early has the European's. */
export function americanGreeks(
  model: Model,
  options: readonly AmericanSpotOption[],
  greeks: readonly Greek[],
): Column[] {
  requireRiskNeutral(model.type);
  if (greeks.every((greek) => greek === "price"))
    return priceAmericans(model, options).map((price) => greeks.map(() => price));
  return splitBy(
    options,
    isNeverExercisedEarly,
    (held) => greeksOf(model, held, greeks),
    (rest) => {
      const valuations = greeks.reduce(
        (sum, greek) => sum + (typeof greek === "object" ? 2 : VALUATIONS[greek]),
        1,
      );
      const excess = excessOfWork(model, rest, valuations);
      const rows = excess
        ? rest.map(() => excess)
        : solveInGroups(
            rest,
            ({ maturity }) => maturity,
            (group) => greeksOfOneMaturity(model, group, greeks),
          );
      return rows.map((row) => (row instanceof TclError ? greeks.map(() => row) : row));
    },
  );
}
