/** The library's valuation of instruments on a market. */
import { attempt, type Figure, orThrow } from "../common/errors.js";
import { columnsOfSound, transposed } from "../common/groups.js";
import type { Curves } from "../curves/curves.js";
import type { Valuation } from "../engines/engine.js";
import { type Measure, METHODS } from "../engines/measures.js";
import { type Described, instrumentOf } from "../instruments/check.js";
import type { Contract } from "../instruments/option.js";
import type { American } from "../instruments/products/american.js";
import type { Asian } from "../instruments/products/asian.js";
import type { Autocall } from "../instruments/products/autocall.js";
import type { Barrier } from "../instruments/products/barrier.js";
import type { Bermudan } from "../instruments/products/bermudan.js";
import type { Cliquet } from "../instruments/products/cliquet.js";
import type { European } from "../instruments/products/european.js";
import type { Lookback } from "../instruments/products/lookback.js";
import type { Side } from "../instruments/terms.js";
import type { Model } from "../models/model.js";
import type { Size } from "../risk/position.js";
import { value as valueCases } from "../valuation/value.js";

/** The products of the first release. Programs may switch over these, so newer ones are only in `Instrument`. */
export type Exotic =
  | (European & { readonly type: Side })
  | American
  | Bermudan
  | Barrier
  | Asian
  | Lookback
  | Cliquet
  | Autocall;

/** A position in one of those. `AnyPosition` may hold any instrument. */
export type Position = (Contract | { readonly type: "underlying" } | Exotic) & Size;

export interface ExoticSettings {
  /** Left out, the most accurate method that applies. */
  readonly method?: "induction" | "simulation";
  readonly paths?: number;
  readonly seed?: number;
  /** Asks `valueExotic` for delta, gamma and vega too, with their errors where the method gives any. */
  readonly greeks?: boolean;
}

/** A row of the measures for each instrument. Bad terms spoil only their own row, with an error that names the term. */
export function value(
  model: Model,
  market: Curves,
  instruments: readonly Described[],
  measures: readonly Measure[] = ["price"],
  settings?: ExoticSettings,
): Figure[][] {
  const cases = instruments.map((each) =>
    attempt(() => ({ instrument: instrumentOf(each, market), curves: market })),
  );
  return transposed(columnsOfSound(cases, (sound) => valueCases(model, sound, measures, settings)));
}

const ERRORS = ["deltaError", "gammaError", "vegaError"] as const;

/** A contract's present value, with its error. It throws a `TclError` where there is none. */
export function valueExotic(
  model: Model,
  curves: Curves,
  contract: Described,
  settings: ExoticSettings = {},
): Valuation {
  const outputs = [
    "price",
    "error",
    "method",
    ...(settings.greeks ? (["delta", "gamma", "vega", ...ERRORS] as const) : []),
  ] as const;
  const [price, error, method, ...greeks] = valueCases(
    model,
    [{ instrument: instrumentOf(contract, curves), curves }],
    outputs,
    settings,
  ).flat();
  const [delta, gamma, vega, ...errors] = greeks.map(Number);
  const given = errors.map((each, i) => [ERRORS[i], each] as const).filter(([, each]) => !Number.isNaN(each));
  return {
    price: orThrow(price),
    error: Number(error),
    method: METHODS[Number(method)],
    ...(settings.greeks && { delta, gamma, vega }),
    ...Object.fromEntries(given),
  };
}
