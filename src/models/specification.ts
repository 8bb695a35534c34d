/** A model as a user writes it: a name, and whichever values they gave. */
import { cachedByIdentity } from "../common/cache.js";
import { isoDate } from "../common/calendar.js";
import { type Cell, describeCell, isBlank } from "../common/cells.js";
import { writtenNumberIn } from "../common/decimal-commas.js";
import { badInput } from "../common/errors.js";
import { foldName, nearestName, quoted } from "../common/names.js";
import { modelTypeNamed } from "./catalogue.js";
import { createModel, type Model, type ModelType } from "./model.js";
import type { Values } from "./parameter.js";
import { type Entry, entriesOf, isOfTimetable, withTimetableIn } from "./schedule/entries.js";
import { knotIn, looksLikePace, nameAt, periodRowIn } from "./schedule/names.js";
import { isSmile, smileNameOf } from "./schedule/scheduled-model.js";
import { usualMeaningOf } from "./usual-names.js";

export interface Specification {
  readonly type: ModelType;
  readonly given: Values;
}

/** A list of parameters is shown only under this many characters, so that the message fits Excel's 255. */
const LONGEST_LIST = 130;

/** Each spelling that a model accepts, folded, with the parameters that it could mean. */
const spellingsOf = cachedByIdentity((type: ModelType) => {
  const spellings = new Map<string, string[]>();
  for (const [name, { aliases = [] }] of Object.entries(type.parameters)) {
    for (const alias of aliases.map(foldName)) spellings.set(alias, [...(spellings.get(alias) ?? []), name]);
  }
  for (const name in type.parameters) spellings.set(foldName(name), [name]);
  return spellings;
});

/** The parameters that a user's spelling could mean. An alias never hides a parameter's own name. */
export function parametersMatching(type: ModelType, spelling: string): readonly string[] {
  const knot = type.scheduled && looksLikePace(spelling) && knotIn(spelling);
  return spellingsOf(type).get(foldName(knot ? nameAt("pace", knot) : spelling)) ?? [];
}

/** What to do about a pace that the model lacks. */
function paceMend({ name, scheduled, isPhysical }: ModelType, spelling: string): string {
  if (isPhysical) return "Only a model that prices options has paces.";
  if (!scheduled) return `Name the model ${name}-TERM to give it paces.`;
  const knot = knotIn(spelling) ?? 30;
  if (scheduled.knots.length === 0)
    return `Give the model its knots, as in ${name}(${nameAt("pace", knot)}=1).`;
  const nearest = scheduled.knots.reduce((a, b) => (Math.abs(b - knot) < Math.abs(a - knot) ? b : a));
  return `Did you mean ${nameAt("pace", nearest)}?`;
}

/** The parameter that a user's spelling means. `argument` is where they wrote it. */
export function parameterNamed(type: ModelType, spelling: string, argument: string): string {
  const matches = parametersMatching(type, spelling);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw badInput(`${argument}: ${quoted(spelling)} could be ${matches.join(" or ")}. Say which.`);
  if (type.physical && parametersMatching(type.physical, spelling).length > 0) {
    throw badInput(
      `${argument}: ${type.name} has ${quoted(spelling)} only under the physical measure. Add measure=physical, or remove it.`,
    );
  }
  const lacks = `${argument}: ${type.name} has no parameter ${quoted(spelling)}.`;
  if (looksLikePace(spelling)) throw badInput(`${lacks} ${paceMend(type, spelling)}`);
  if (periodRowIn(spelling) && !isSmile(type))
    throw badInput(`${lacks} Only a -SMILE model has a layer, as in ${smileNameOf(type)}.`);
  const all = Object.keys(type.parameters).join(", ");
  const nearest = usualMeaningOf(type, spelling) ?? nearestName(spelling, Object.keys(type.parameters));
  throw badInput(`${lacks} Did you mean ${nearest}?${all.length < LONGEST_LIST ? ` It has ${all}.` : ""}`);
}

function underMeasure(type: ModelType, measure: Cell): ModelType {
  const word = typeof measure === "string" ? foldName(measure).replace("-", "") : "";
  if (word === "physical") {
    if (type.isPhysical) return type;
    if (type.physical) return type.physical;
    if (type.scheduled)
      throw badInput(
        `model: ${type.scheduled.suffix} is for models that price options. Remove it, or remove measure=physical.`,
      );
    throw badInput(
      `model: ${type.name} has no physical form, and a physical model could not price (see TCL.RISKNEUTRAL). Remove measure=physical.`,
    );
  }
  if (word !== "riskneutral")
    throw badInput(`model: measure is ${describeCell(measure)}. Use physical or risk-neutral.`);
  if (type.isPhysical)
    throw badInput(`model: this ${type.name} is physical. TCL.RISKNEUTRAL changes the measure.`);
  return type;
}

/**
 * The new values of the parameters that follow a changed one, as nuQ follows nu. One stops following once it
 * has been given a different value of its own.
 */
export function followersOf(type: ModelType, given: Values, changed: Values): Values {
  const followers: Record<string, number> = {};
  for (const name in type.parameters) {
    const { follows } = type.parameters[name];
    if (follows && follows in changed && (given[name] ?? given[follows]) === given[follows])
      followers[name] = changed[follows];
  }
  return followers;
}

/** Sets the named values, over those that are already given. */
export function withEntries(base: Specification, entries: readonly Entry[]): Specification {
  const isMeasure = ([name]: Entry): boolean => foldName(name) === "measure";
  const type = entries
    .filter(isMeasure)
    .reduce((current, [, measure]) => underMeasure(current, measure), withTimetableIn(base.type, entries));
  const ofParameters = entries.filter((entry) => !isMeasure(entry) && !isOfTimetable(type, entry));
  const values: Record<string, number> = {};
  const allText = ofParameters.flatMap(([, cell]) => (typeof cell === "string" ? cell : [])).join(" ");
  for (const [spelling, cell] of ofParameters) {
    const name = parameterNamed(type, spelling, "model");
    // An empty cell gives no value, just as if the text had left the parameter out.
    if (isBlank(cell)) continue;
    const value = writtenNumberIn(cell, "model", allText);
    if (value === undefined)
      throw badInput(`model: ${name} must be a number, but it is ${describeCell(cell)}.`);
    if (name in values) throw badInput(`model: ${name} is given twice. Keep one.`);
    values[name] = value;
  }
  return { type, given: { ...base.given, ...followersOf(type, base.given, values), ...values } };
}

function entryIn(part: string): Entry {
  const [name, value, ...more] = part.split("=");
  if (value === undefined || value.trim() === "" || more.length > 0) {
    throw badInput(
      `model: ${quoted(part.trim())} is not name=value. Separate parameters with commas or semicolons, as in sigma=0.2; nu=0.3.`,
    );
  }
  return [name.trim(), value];
}

/** Reads "Heston" or "Heston(v0=0.04, …)". `more` are the further rows of a block, and `formOf` can swap in the physical form. */
export function parseSpecification(
  text: string,
  more: readonly Entry[] = [],
  formOf = (named: ModelType): ModelType => named,
): Specification {
  const open = text.indexOf("(");
  const type = formOf(modelTypeNamed((open < 0 ? text : text.slice(0, open)).trim()));
  const list = open < 0 ? ")" : text.slice(open + 1).trimEnd();
  if (!list.endsWith(")"))
    throw badInput(`model: the text must end with the ")" that closes ${type.name}'s parameters.`);
  if (/\)\s*\+/.test(list))
    throw badInput(
      "model: a sum has one list of parameters, as in BS+VG(sigma_1=0.1, sigma_2=0.2, nu=0.2, theta=-0.1).",
    );
  // No name starts with a digit, so a comma before one belongs to a number.
  const parts = list.slice(0, -1).split(/;|,(?!\d)/);
  return withEntries({ type, given: {} }, [
    ...parts.filter((part) => part.trim() !== "").map(entryIn),
    ...more,
  ]);
}

export function isBare({ given }: Specification): boolean {
  return Object.keys(given).length === 0;
}

/** The model that a specification describes in full. Only optional parameters may be left out. */
export function completeModel(specification: Specification): Model {
  const { type, given } = specification;
  const values: Record<string, number> = {};
  const missing: string[] = [];
  for (const name in type.parameters) {
    const { optional, follows = name, value } = type.parameters[name];
    if (given[name] === undefined && !optional) missing.push(name);
    values[name] = given[name] ?? given[follows] ?? value;
  }
  if (missing.length === 0) return createModel(type, values);
  const mend = isBare(specification)
    ? `A bare name has no values: use TCL.MODEL("${type.name}") for typical ones, or TCL.CALIBRATE.`
    : `Add ${missing.length > 1 ? "them" : "it"}, as in ${missing[0]}=${values[missing[0]]}.`;
  throw badInput(`model: ${type.name} is missing ${missing.join(", ")}. ${mend}`);
}

export function parseModel(text: string): Model {
  return completeModel(parseSpecification(text));
}

/** Text that `parseModel` reads back to the same model, to the last bit. */
export function formatModel(model: Model): string {
  const { type } = model;
  const entries = entriesOf(model).map(([name, value]) => `${name}=${value}`);
  if (type.scheduled?.date !== undefined) entries.push(`date=${isoDate(type.scheduled.date)}`);
  return `${type.name}(${[...(type.isPhysical ? ["measure=physical"] : []), ...entries].join(", ")})`;
}
