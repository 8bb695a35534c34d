/**
 * Every model, by name. Each model's file opens with its equations and its source:
 *
 *     levy/       Lévy processes: BS, Merton, NIG, CGMY and others
 *     clocks/     independent clocks, on which any of those processes runs, as in NIG-CIR
 *     leverage/   models whose activity moves with returns: Heston, Bates, JH and others
 *     composed/   sums, and the mean-corrected and subordinated models
 *     garch/      models in daily steps
 *     schedule/   what changes by period, which is the clock of JH-TERM and the layer of JH-SMILE
 */
import { cachedByValue } from "../common/cache.js";
import { badInput } from "../common/errors.js";
import { foldName, nearestName, quoted } from "../common/names.js";
import { CIR } from "./clocks/cir.js";
import { CIR2 } from "./clocks/cir2.js";
import type { Clock } from "./clocks/clock.js";
import { GOU } from "./clocks/gamma-ou.js";
import { JCIR } from "./clocks/jump-cir.js";
import { onClockWithPhysical } from "./clocks/physical.js";
import { QUAD } from "./clocks/quadratic.js";
import { TSCIR } from "./clocks/tempered-cir.js";
import { TSOU } from "./clocks/tempered-ou.js";
import { MEAN_CORRECTED_MODELS } from "./composed/mean-corrected.js";
import { SUBORDINATED_MODELS } from "./composed/subordinated.js";
import { sumModel } from "./composed/sum.js";
import { GARCH_MODELS, NON_AFFINE_MODELS } from "./garch/catalogue.js";
import { GJR } from "./garch/gjr.js";
import { Bates } from "./leverage/bates.js";
import { BNS } from "./leverage/bns.js";
import { Heston } from "./leverage/heston.js";
import { JBNS, OneFactorCalendarJumps } from "./leverage/jbns.js";
import { JH, OneFactorSelfExciting } from "./leverage/jh.js";
import { LSSV } from "./leverage/lssv.js";
import { SVCJ } from "./leverage/svcj.js";
import { Heston2, TwoFactorCalendarJumps, TwoFactorSelfExciting } from "./leverage/two-factor.js";
import { BS } from "./levy/black-scholes.js";
import { CGMY } from "./levy/cgmy.js";
import { FMLS } from "./levy/fmls.js";
import { GH } from "./levy/generalised-hyperbolic.js";
import { Kou } from "./levy/kou.js";
import { Meixner } from "./levy/meixner.js";
import { Merton } from "./levy/merton.js";
import { NIG } from "./levy/normal-inverse-gaussian.js";
import { NTS } from "./levy/normal-tempered-stable.js";
import { levyModelWithPhysical } from "./levy/physical.js";
import type { Process } from "./levy/process.js";
import { RDTS } from "./levy/rdts.js";
import { VG } from "./levy/variance-gamma.js";
import type { ModelType } from "./model.js";
import { withTimetable } from "./schedule/scheduled-model.js";

export const PROCESSES: readonly Process[] = [BS, Merton, Kou, VG, NIG, GH, CGMY, RDTS, NTS, Meixner, FMLS];

export const CLOCKS: readonly Clock[] = [CIR, CIR2, GOU, JCIR, QUAD, TSOU, TSCIR];

const LEVERAGE_MODELS = [
  Heston,
  Bates,
  SVCJ,
  Heston2,
  LSSV,
  JH,
  JBNS,
  OneFactorSelfExciting,
  OneFactorCalendarJumps,
  TwoFactorSelfExciting,
  TwoFactorCalendarJumps,
  BNS,
];

/** Every model but the sums and the -TERM and -SMILE models, which are made when they are named. */
export const CATALOGUE: readonly ModelType[] = [
  ...PROCESSES.map(levyModelWithPhysical),
  ...LEVERAGE_MODELS,
  ...CLOCKS.flatMap((clock) => PROCESSES.map((process) => onClockWithPhysical(process, clock))),
  ...MEAN_CORRECTED_MODELS,
  ...SUBORDINATED_MODELS,
  ...GARCH_MODELS,
  ...NON_AFFINE_MODELS,
  GJR,
];

const BY_NAME = new Map(
  CATALOGUE.flatMap((type) =>
    [type.name, ...(type.aliases ?? [])].map((name) => [foldName(name), type] as const),
  ),
);

/** A fit of a sum also fits the shorter sums in it, whose number doubles with each summand. */
const MOST_SUMMANDS = 6;

/** A workbook names a few sums, each in many cells. */
const SUMS_REMEMBERED = 16;

/** It ends the whole name, so BS+VG-TERM is the sum on one clock. Any of the dashes that `foldName` knows will do. */
const SUFFIX = /[-\u2010-\u2015\u2212]\s*(term|smile)\s*$/i;

export function isModelName(name: string): boolean {
  return name
    .replace(SUFFIX, "")
    .split("+")
    .every((summand) => BY_NAME.has(foldName(summand)));
}

function catalogued(name: string): ModelType {
  const type = BY_NAME.get(foldName(name));
  if (type) return type;
  if (SUFFIX.test(name))
    throw badInput(
      "model: -TERM comes once, at the end of the whole name, as in JH-TERM or BS+VG-TERM. So does -SMILE, which includes it.",
    );
  const nearest = nearestName(name, [
    ...CATALOGUE.map((known) => known.name),
    ...CATALOGUE.filter((known) => !known.isPhysical).flatMap(({ name }) => [
      `${name}-TERM`,
      `${name}-SMILE`,
    ]),
  ]);
  throw badInput(
    `model: there is no model ${quoted(name.trim())}. Did you mean ${nearest}? TCL.MODELS() lists them all.`,
  );
}

function sumNamed(name: string): ModelType {
  const summands = name
    .split("+", MOST_SUMMANDS + 1)
    .map(catalogued)
    .flatMap((type) => type.summands ?? [type]);
  if (summands.length > MOST_SUMMANDS)
    throw badInput(`model: a sum may have up to ${MOST_SUMMANDS} terms. Use fewer.`);
  const daily = summands.find(({ isDaily }) => isDaily);
  if (daily)
    throw badInput(
      `model: ${daily.name} moves in daily steps, so it cannot be a term of a sum. Use continuous-time models.`,
    );
  return sumModel(summands);
}

const cachedSumNamed = cachedByValue(SUMS_REMEMBERED, sumNamed);

export function modelTypeNamed(name: string): ModelType {
  const plain = name.replace(SUFFIX, "");
  const type = plain.includes("+") ? cachedSumNamed(plain) : catalogued(plain);
  const suffix = SUFFIX.exec(name)?.[1].toLowerCase();
  return suffix ? withTimetable(type, { suffix: suffix === "term" ? "-TERM" : "-SMILE" }) : type;
}
