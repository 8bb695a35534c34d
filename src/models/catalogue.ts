import { badInput } from "../common/errors.js";
import { foldName, nearestName, quoted } from "../common/names.js";
import { CIR } from "./clocks/cir.js";
import { type Clock, onClock } from "./clocks/clock.js";
import { Bates } from "./leverage/bates.js";
import { Heston } from "./leverage/heston.js";
import { JH } from "./leverage/jh.js";
import { BS } from "./levy/black-scholes.js";
import { CGMY } from "./levy/cgmy.js";
import { Kou } from "./levy/kou.js";
import { Merton } from "./levy/merton.js";
import { NIG } from "./levy/normal-inverse-gaussian.js";
import { levyModel, type Process } from "./levy/process.js";
import { VG } from "./levy/variance-gamma.js";
import type { ModelType } from "./model.js";

export const PROCESSES: readonly Process[] = [BS, Merton, Kou, VG, NIG, CGMY];

export const CLOCKS: readonly Clock[] = [CIR];

export const CATALOGUE: readonly ModelType[] = [
  ...PROCESSES.map(levyModel),
  Heston,
  Bates,
  JH,
  ...CLOCKS.flatMap((clock) => PROCESSES.map((process) => onClock(process, clock))),
];

const BY_NAME = new Map(
  CATALOGUE.flatMap((type) =>
    [type.name, ...(type.aliases ?? [])].map((name) => [foldName(name), type] as const),
  ),
);

export function findModelType(name: string): ModelType | undefined {
  return BY_NAME.get(foldName(name));
}

export function modelTypeNamed(name: string): ModelType {
  const type = findModelType(name);
  if (type) return type;
  const nearest = nearestName(
    name,
    CATALOGUE.map((known) => known.name),
  );
  throw badInput(
    `model: there is no model ${quoted(name)}. Did you mean ${nearest}? TCL.MODELS() lists them all.`,
  );
}
