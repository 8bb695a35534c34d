/**
 * The intensity of J-CGARCH4 (Ornthanalai 2008, equation 3.7). Like CGARCH's variance, hY reverts to a long-run
 * component qY, and the day's normal shock moves both:
 *
 *     qY′ = wY + ρY·qY + eQY·h + aQY(ε² − 1 − 2cQY·ε√h)
 *     hY′ = qY′ + bY(hY − qY) + eHY·h + aY(ε² − 1 − 2cY·ε√h)
 *
 * eHY and eQY are 0 under the physical measure, and come from the change to the risk-neutral one.
 */
import {
  type Parameter,
  premiumParameter,
  type Reparameterisation,
  type Values,
  within,
} from "../parameter.js";
import { COMPONENTS } from "./component.js";
import { type Intensity, NOTHING } from "./dynamics.js";
import { asJumpVariance, intensityParameter } from "./intensities.js";

type Scale = (values: Values) => number;

/** CGARCH's parameters that are in units of variance, each with its counterpart in the intensity. */
const LEVELS = { w: "wY", aQ: "aQY", a: "aY", h0: "hY0", q0: "qY0", eH: "eHY", eQ: "eQY" };
/** Those that are the same in any units. */
const SHAPES = { rho: "rhoY", cQ: "cQY", b: "bY", c: "cY" };
const COUNTERPARTS: Readonly<Record<string, string>> = { ...LEVELS, ...SHAPES };
/** The intensity's states, each with the variance's. */
const STATES: Readonly<Record<string, string>> = { hY0: "h0", qY0: "q0" };
const LEVEL_PAIRS = Object.entries(LEVELS);
const SHAPE_PAIRS = Object.entries(SHAPES);

/** The intensity that is k times the variance on every path. */
export function inProportion(k: number, variance: Partial<Values>): Values {
  return Object.fromEntries([
    ...LEVEL_PAIRS.map(([name, own]) => [own, k * (variance[name] ?? 0)]),
    ...SHAPE_PAIRS.map(([name, own]) => [own, variance[name] ?? 0]),
  ]) as Values;
}

/** The intensity that stays at k. Any persistences would do, and these are a fit's usual ones. */
export function steadyAt(k: number): Values {
  return inProportion(k, { w: 0.02, rho: 0.98, b: 0.7, h0: 1, q0: 1 });
}

/** The intensity times `scale`, under CGARCH's names. */
function asVariance(values: Values, scale: number): Values {
  const renamed: Record<string, number> = {};
  for (const [name, own] of LEVEL_PAIRS) renamed[name] = values[own] * scale;
  for (const [name, own] of SHAPE_PAIRS) renamed[name] = values[own];
  return renamed;
}

/** One of CGARCH's coordinates, for the intensity times `scaleOf`. */
function borrowed(coordinate: Reparameterisation, scaleOf: Scale): Reparameterisation {
  const { replaces, label } = coordinate;
  return {
    ...coordinate,
    replaces: COUNTERPARTS[replaces],
    label: label
      .replace(/\b(w|rho|aQ|cQ|b|a|c|q0)\b(?! share)/g, (name) => COUNTERPARTS[name])
      .replace("variance", "intensity"),
    fromParameters: (values) => coordinate.fromParameters(asVariance(values, scaleOf(values))),
    toParameter(x, values): number {
      const scale = scaleOf(values);
      const value = coordinate.toParameter(x, asVariance(values, scale));
      return replaces in LEVELS && value !== 0 ? value / scale : value;
    },
  };
}

/** A slower daily decay than this has no long run within the life of an option. */
const LEAST_DECAY = 1e-3;

/** The long-run variance over the long-run intensity. It is 0 where either is. */
function variancePerIntensity({ w, rho, wY, rhoY }: Values): number {
  return wY > 0 ? (w * Math.max(1 - rhoY, LEAST_DECAY)) / (wY * Math.max(1 - rho, LEAST_DECAY)) : 0;
}

const isAsymmetry = ({ replaces }: Reparameterisation): boolean => replaces === "c" || replaces === "cQ";

/** The intensity for each unit of h that a day's worst shock takes away. */
function worstLossPerVariance({ rhoY, aQY, cQY, bY, aY, cY }: Values): number {
  return (aQY * cQY * cQY) / rhoY + (bY > 0 ? (aY * cY * cY) / bY : 0);
}

/** A fit keeps today's intensity above what that shock could take, or it would start most paths below 0. */
function aboveLeverage(
  coordinate: Reparameterisation,
  variance: string,
  unitVarianceOf: Scale,
): Reparameterisation {
  const { replaces } = coordinate;
  const least = (values: Values): number =>
    Math.max(coordinate.toParameter(0, values), worstLossPerVariance(values) * values[variance]);
  return {
    ...coordinate,
    label: `${replaces}, less the least that keeps the intensity positive,`,
    fromParameters: (values) => (values[replaces] - least(values)) * unitVarianceOf(values),
    toParameter: (excess, values) => least(values) + (excess === 0 ? 0 : excess / unitVarianceOf(values)),
  };
}

function asJumpVariances(unitVarianceOf: Scale): Reparameterisation[] {
  const weight = within({ min: 1e-14, max: 0.02, unit: 1e-6 });
  return [
    asJumpVariance("aQY", weight, unitVarianceOf),
    asJumpVariance("aY", weight, unitVarianceOf),
    asJumpVariance("hY0", within({ min: 0, max: 0.1, unit: 1e-5 }), unitVarianceOf),
  ];
}

function likeVariance(name: string): Parameter {
  const parameter = COMPONENTS.parameters[name];
  return { ...parameter, meaning: `${parameter.meaning}, for the intensity` };
}

export const TWO_COMPONENTS: Intensity = {
  number: 4,
  summary: "at an intensity with two components of its own",
  parameters(unitVariance) {
    const level = (meaning: string, variance: number): Parameter =>
      intensityParameter(meaning, variance, unitVariance);
    const premium = (component: string): Parameter =>
      premiumParameter(`weight of h in the intensity's ${component} component, from the price of risk`, {
        max: 50 / unitVariance,
        unit: 0.001 / unitVariance,
      });
    return {
      wY: level("constant in the intensity's long-run component", 3e-7),
      rhoY: likeVariance("rho"),
      aQY: level("weight of the last shock in the intensity's long-run component", 1e-7),
      cQY: likeVariance("cQ"),
      bY: likeVariance("b"),
      aY: level("weight of the last shock in the intensity's short-run component", 1e-7),
      cY: likeVariance("c"),
      hY0: { ...level("intensity of the coming day's jumps", 2.5e-5), state: true },
      qY0: { ...level("long-run component of the coming day's intensity", 2.5e-5), state: true },
      eHY: premium("short-run"),
      eQY: premium("long-run"),
    };
  },
  // CGARCH's bounds also keep a negative intensity rare. A shock can take up to aY·cY²·h off the intensity, so the limits
  // on cY and cQY depend on the intensity's size relative to h. That size needs wY, so they come after it.
  // The states come last, as their least values depend on the asymmetries.
  reparameterisations(unitVarianceOf) {
    const coordinates = COMPONENTS.reparameterisations ?? [];
    const levels = [
      ...asJumpVariances(unitVarianceOf),
      ...coordinates.filter((each) => !isAsymmetry(each)).map((each) => borrowed(each, unitVarianceOf)),
    ];
    return [
      ...levels.filter(({ replaces }) => !(replaces in STATES)),
      ...coordinates.filter(isAsymmetry).map((each) => borrowed(each, variancePerIntensity)),
      ...levels
        .filter(({ replaces }) => replaces in STATES)
        .map((each) => aboveLeverage(each, STATES[each.replaces], unitVarianceOf)),
    ];
  },
  physicalReparameterisations: (unitVarianceOf) => [
    ...asJumpVariances(unitVarianceOf),
    asJumpVariance("wY", within({ min: 0, max: 0.02, unit: 1e-6 }), unitVarianceOf),
    ...COMPONENTS.physicalReparameterisations.map((each) => borrowed(each, unitVarianceOf)),
  ],
  level: () => ({ ...NOTHING, perHY: 1 }),
  components(values) {
    const { h, s } = COMPONENTS.factors(asVariance(values, 1));
    const { bY, rhoY, eHY, eQY } = values;
    return {
      hY: { ...h, perH: eHY + eQY, perS: 0, perHY: bY, perQY: rhoY - bY },
      qY: { ...s, perH: eQY, perS: 0, perHY: 0, perQY: rhoY },
    };
  },
  riskNeutral(values, lambdaZ, frequency) {
    const physical = asVariance(values, 1);
    return inProportion(frequency, { ...physical, ...COMPONENTS.riskNeutral(physical, lambdaZ) });
  },
  start: (ratio, h, unitVariance) => inProportion(ratio / unitVariance, COMPONENTS.starts(h, h)[0]),
};
