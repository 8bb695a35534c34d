/** A Lévy process as real-world excess returns: K = t·(drift·z + ψc(z)), or the same on business time. */
import { noAnswer } from "../../common/errors.js";
import { defineModel, type ModelType } from "../model.js";
import { ANY, mergeParameters, type Parameter, type Values, within } from "../parameter.js";
import type { ClockSampler, PathGrid } from "../paths.js";
import type { Transform } from "../transform.js";
import { esscherParameter } from "./esscher.js";
import { compensated, type Exponent, withDrift } from "./exponent.js";
import { calendarPaths, pathsOn } from "./paths.js";
import { levyModel, type Process } from "./process.js";
import { CALENDAR, runOn } from "./time-change.js";

const DRIFT: Omit<Parameter, "meaning"> = {
  range: ANY,
  value: 0.06,
  search: within({ min: -20, max: 20, unit: 0.5 }),
};

/** A jump premium under this is only the rounding left by the search for the Esscher parameter. */
const NEGLIGIBLE_PREMIUM = 1e-13;

/** The time on which a process runs. It is the same under both measures. */
interface Timing {
  transform(values: Values): Transform;
  paths(values: Values, grid: PathGrid): ClockSampler;
  /** How fast that time passes today, which turns a premium on it into one a year. */
  rateToday(values: Values): number;
  readonly driftMeaning: string;
  /** How to read the premia. */
  readonly caveat?: string;
}

const CALENDAR_TIMING: Timing = {
  transform: () => CALENDAR,
  paths: (_, grid) => calendarPaths(grid),
  rateToday: () => 1,
  driftMeaning: "equity premium a year",
};

/** The process as a model, with its physical form. */
export function levyModelWithPhysical(process: Process): ModelType {
  return withPhysicalForm(levyModel(process), process, CALENDAR_TIMING);
}

/** Adds a physical form to `riskNeutral`, which is the process run on that time. */
export function withPhysicalForm(riskNeutral: ModelType, process: Process, timing: Timing): ModelType {
  const exponentOf = (values: Values): Exponent =>
    withDrift(compensated(process.exponent(values)), values.drift);
  const physical: ModelType = defineModel({
    ...riskNeutral,
    isPhysical: true,
    contains: undefined,
    parameters: mergeParameters(riskNeutral.name, riskNeutral.parameters, {
      drift: { meaning: timing.driftMeaning, ...DRIFT },
    }),
    transform: (values) => runOn(timing.transform(values), exponentOf(values)),
    paths: (values, grid) => pathsOn(timing.paths(values, grid), exponentOf(values)),
    measureChange: {
      premia: ["drift"],
      caveat: timing.caveat,
      toRiskNeutral({ drift, ...shape }) {
        if (drift === 0) return { type, values: shape };
        if (!process.tilted) {
          throw noAnswer(
            `model: the Esscher tilt of ${process.name} is no longer ${process.name}. To keep its shape with no premium, give "drift=0" as premia; or use CGMY.`,
          );
        }
        const tilt = esscherParameter(exponentOf({ ...shape, drift }));
        return { type, values: { ...shape, ...(process.tilted(shape, tilt) as Values) } };
      },
      premiaOf(values) {
        const variance = process.diffusionVol ? values[process.diffusionVol] ** 2 : 0;
        const normal = variance > 0 ? -esscherParameter(exponentOf(values)) * variance : 0;
        const jump = Math.abs(values.drift - normal) < NEGLIGIBLE_PREMIUM ? 0 : values.drift - normal;
        const rate = timing.rateToday(values);
        return { equity: rate * values.drift, normal: rate * normal, jump: rate * jump, volatility: 0 };
      },
    },
  });
  const type: ModelType = defineModel({ ...riskNeutral, physical });
  return type;
}
