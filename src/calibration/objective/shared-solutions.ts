/**
 * The dates of a panel differ only in today's state, in which an affine model's K is linear:
 *
 *     K(z, t) = K₀(z, t) + Σⱼ stateⱼ/levelⱼ·(Kⱼ(z, t) − K₀(z, t))
 *
 * K₀ has every state at 0, and Kⱼ has state j alone at some level. The dates also ask for the same z, so a costly
 * model is solved once at each, for every maturity of the panel, and each date reads its K from that table.
 */
import { cachedByIdentity, cachedByValue, onFirstUse } from "../../common/cache.js";
import { CENTRAL_LINE, LOOSEST_SOLVER_TOLERANCE } from "../../engines/fourier/expansion/nodes.js";
import { Complex, scratchArray } from "../../math/complex/complex.js";
import { isUnmoved } from "../../models/composed/summand-transform.js";
import { type ModelType, stateNames } from "../../models/model.js";
import type { Values } from "../../models/parameter.js";
import { cumulantAt, sumOf, type Transform } from "../../models/transform.js";
import type { Panel } from "../search/sample.js";

export type TransformMaker = (values: Values) => Transform;

/** With fewer dates than this, a table costs about as much as it saves. */
const FEWEST_DATES = 8;
/** A table serves every date, so it is solved as finely as any could ask: this, times the frequency. */
const TOLERANCE = 1e-12;
/** K counts as linear in the states if, at this z and with them at half their levels, it is so to this share. */
const PROBE = new Complex(CENTRAL_LINE, 3);
const LINEAR_WITHIN = 1e-9;

/** Makes the model's transforms for pricing these dates' quotes. Those that differ only in the state share their work. */
export function transformMaker(type: ModelType, dates: Panel): TransformMaker {
  // A daily model solves each maturity apart, so a table of them all would save it little.
  if (dates.length < FEWEST_DATES || type.isDaily) return (values) => type.transform(values);
  const maturities = Float64Array.from(new Set(dates.flat().map(({ maturity }) => maturity))).sort();
  const positionOf = new Map(Array.from(maturities, (maturity, position) => [maturity, position]));
  const shared = Object.keys(type.parameters).filter((name) => !type.parameters[name].state);
  // The pricer asks for one list of times at many z, and for many bumps.
  const positionsOf = cachedByIdentity((times: Float64Array) =>
    Array.from(times, (time) => positionOf.get(time)!),
  );
  // A Jacobian needs the tables of a point, and of a bump either way in each shared parameter.
  const tablesOf = cachedByValue<string, Map<number, Table>>(1 + 2 * shared.length, () => new Map());

  return (values) => {
    const whole = type.transform(values);
    if (!whole.isCostly) return whole;
    const tables = tablesOf(shared.map((name) => values[name]).join());
    const parts = independentParts(whole).map((own, index): Transform => {
      if (!own.isCostly) return own;
      const readerOf = onFirstUse(() => {
        if (!tables.has(index)) tables.set(index, new Table(type, values, index, maturities));
        return tables.get(index)!.readerAt(values, positionsOf) ?? own;
      });
      return {
        ...own,
        // Only the central line has nodes that the dates share.
        addCumulants: (z, horizon, out) =>
          (z.re === CENTRAL_LINE ? readerOf() : own).addCumulants(z, horizon, out),
      };
    });
    return whole.parts ? sumOf(parts) : parts[0];
  };
}

function independentParts(transform: Transform): readonly Transform[] {
  return transform.parts ?? [transform];
}

const scratch = scratchArray();

/** One part of a model at one set of shared parameters, for any state. */
class Table {
  private readonly isLinear: boolean;
  private readonly atZero: Transform;
  /** The states that move this part, each with its level and the part at that level. */
  private readonly states: readonly { name: string; level: number; raised: Transform }[];
  private readonly rowAt = cachedByIdentity((z: Complex) => this.solve(z));

  constructor(
    type: ModelType,
    values: Values,
    part: number,
    private readonly maturities: Float64Array,
  ) {
    const names = stateNames(type);
    const partAt = (stateOf: (name: string) => number): Transform =>
      independentParts(
        type.transform({ ...values, ...Object.fromEntries(names.map((name) => [name, stateOf(name)])) }),
      )[part];
    // A level far under the dates' states would magnify the solver's error.
    const levelOf = (name: string): number => Math.max(values[name], type.parameters[name].value);

    this.atZero = partAt(() => 0);
    this.states = names
      .map((name) => ({
        name,
        level: levelOf(name),
        raised: partAt((own) => (own === name ? levelOf(own) : 0)),
      }))
      .filter(({ raised }) => !isUnmoved(this.atZero, raised));

    const probe = (transform: Transform): Complex =>
      cumulantAt(transform, PROBE, maturities[maturities.length - 1]);
    const base = probe(this.atZero);
    const expected = this.states.reduce(
      (sum, { raised }) => sum.plus(probe(raised).minus(base).over(2)),
      base,
    );
    const halfway = probe(partAt((name) => levelOf(name) / 2));
    this.isLinear = halfway.minus(expected).abs() < LINEAR_WITHIN * expected.abs();
  }

  /** The part at these values' state, read from the table. Undefined if K is not linear in the state. */
  readerAt(values: Values, positionsOf: (times: Float64Array) => number[]): Transform | undefined {
    if (!this.isLinear) return undefined;
    const weights = [1, ...this.states.map(({ name }) => values[name])];
    return {
      addCumulants: (z, { times, count }, out): void => {
        const row = this.rowAt(z);
        const positions = positionsOf(times);
        for (let m = 0; m < count; m++) {
          for (let j = 0, at = 2 * weights.length * positions[m]; j < weights.length; j++, at += 2) {
            out.re[m] += weights[j] * row[at];
            out.im[m] += weights[j] * row[at + 1];
          }
        }
      },
    };
  }

  /** For each maturity in turn, K₀ and then K's slope in each state, with real and imaginary parts alternating. */
  private solve(z: Complex): Float64Array {
    const { maturities: times } = this;
    const tolerance = Math.min(TOLERANCE * (1 + z.im), LOOSEST_SOLVER_TOLERANCE);
    const width = 2 * (1 + this.states.length);
    const row = new Float64Array(width * times.length);
    const out = scratch(times.length);
    [{ raised: this.atZero, level: 1 }, ...this.states].forEach(({ raised, level }, j) => {
      out.fill(0, 0, times.length);
      raised.addCumulants(z, { times, count: times.length, start: 0, tolerance }, out);
      // K₀ itself is written first, while the row still holds 0.
      for (let m = 0, at = 0; m < times.length; m++, at += width) {
        row[at + 2 * j] = (out.re[m] - row[at]) / level;
        row[at + 2 * j + 1] = (out.im[m] - row[at + 1]) / level;
      }
    });
    return row;
  }
}
