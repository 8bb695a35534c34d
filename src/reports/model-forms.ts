/** A model's three forms, as they show in its name: JH, JH-TERM and JH-SMILE. */
import { attempt, TclError } from "../common/errors.js";
import { modelTypeNamed } from "../models/catalogue.js";

export const SUFFIXES = { plain: "", term: "-TERM", smile: "-SMILE" } as const;

export type Form = keyof typeof SUFFIXES;

export const FORMS = Object.keys(SUFFIXES) as Form[];

export const formOf = (name: string): Form =>
  FORMS.findLast((form) => name.toUpperCase().endsWith(SUFFIXES[form]))!;

export const plainName = (name: string): string => name.slice(0, name.length - SUFFIXES[formOf(name)].length);

/** A layer needs a transform. A name that is no model may take any form, and the fit says what is wrong with it. */
export function canTake(name: string, form: Form): boolean {
  if (form !== "smile") return true;
  const type = attempt(() => modelTypeNamed(plainName(name)));
  return type instanceof TclError || !type.hasNoTransform;
}

/** A model that cannot take a layer keeps the clock that goes with one. */
export const nameIn = (name: string, form: Form): string =>
  plainName(name) + SUFFIXES[canTake(name, form) ? form : "term"];
