// What the user has chosen in the Calibrate view, and the worksheet arguments that say the same.

import { numberIn } from "../../../src/common/cells.js";
import { periodRowIn } from "../../../src/models/schedule/names.js";
import { type Form, formOf, nameIn } from "../../../src/reports/model-forms.js";
import {
  type NamedValues,
  nameOf,
  optionsText,
  type Scalar,
  scalarOf,
} from "../../shared/inputs/arguments.js";

/** The choices that suit any chain, and so are saved with the workbook. */
export const DEFAULT_CHOICES = {
  /** Names or model texts, one a line. */
  models: "JH-TERM",
  /** "kappa=2;rho=-0.7" */
  fixed: "",
  loss: "iv",
  options: "",
  live: true,
  withGrid: true,
  onNewSheet: true,
};

export type FitChoices = typeof DEFAULT_CHOICES;

/** Facts belong to one chain and are not saved: carried over to the next, a spot or a date would be silently wrong. */
export const NO_FACTS = {
  spot: "",
  rate: "",
  dividend: "",
  date: "",
  expiry: "",
  dateOrder: "",
  underlying: "",
};

export type Facts = typeof NO_FACTS;

/** A column's meaning, or "ignore", by its position. */
export type Corrections = Readonly<Record<number, string>>;

/** The arguments that follow the quotes. */
export type Terms = readonly [spot: Scalar, rate: Scalar, dividend: Scalar, options: Scalar];

function namedValues(list: string, separator: string): NamedValues {
  const pairs = list.split(separator).map((pair) => pair.split("=").map((part) => part.trim()));
  return Object.fromEntries(pairs.filter((pair): pair is [string, string] => pair.length === 2));
}

const listOf = (values: NamedValues, separator: string): string =>
  Object.entries(values)
    .map((pair) => pair.join("="))
    .join(separator);

export const modelsIn = ({ models }: FitChoices): string[] =>
  (models.trim() || DEFAULT_CHOICES.models).split("\n");
export const fixedIn = ({ fixed }: FitChoices): NamedValues => namedValues(fixed, ";");
export const fixedText = (values: NamedValues): string => listOf(values, ";");

export const valuesIn = (model: string): NamedValues => namedValues(/\((.*)\)/.exec(model)?.[1] ?? "", ",");

const textOf = (name: string, values: NamedValues): string =>
  Object.keys(values).length > 0 ? `${name}(${listOf(values, ", ")})` : name;

/** A model's text in another form. Its own values stay, and its paces, layer and date go. */
export function textIn(model: string, form: Form): string {
  const values = Object.entries(valuesIn(model)).filter(([name]) => !periodRowIn(name) && name !== "date");
  return textOf(nameIn(nameOf(model), form), Object.fromEntries(values));
}

/** The form for which the quotes are read. A comparison gives every model the quotes of a plain one. */
export function formRead(choices: FitChoices): Form {
  const models = modelsIn(choices);
  return models.length === 1 && formOf(nameOf(models[0])) === "smile" ? "smile" : "plain";
}

/** Each chosen model as text, holding the values that are fixed. */
export function modelTexts(choices: FitChoices): string[] {
  const fixed = fixedIn(choices);
  const unreadable = Object.keys(fixed).find((name) => numberIn(fixed[name]) === undefined);
  if (unreadable) throw new Error(`${unreadable} is fixed, so it needs a number such as 0.5.`);
  return modelsIn(choices).map((model) => textOf(nameOf(model), { ...valuesIn(model), ...fixed }));
}

export function termsOf(
  choices: FitChoices,
  { spot, rate, dividend, ...facts }: Facts,
  corrections: Corrections,
): Terms {
  const named = {
    loss: choices.loss === DEFAULT_CHOICES.loss ? "" : choices.loss,
    fix: Object.keys(fixedIn(choices)).join(","),
    ...facts,
    columns: Object.entries(corrections)
      .map((pair) => pair.join(":"))
      .join(","),
  };
  return [scalarOf(spot), scalarOf(rate), scalarOf(dividend), optionsText(named, choices.options)];
}
