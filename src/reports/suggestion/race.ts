/** Races a short list, and recommends the simplest sound model that no other clearly beats. */
import type { Note } from "../../common/notes.js";
import type { Status } from "../../sheet/annotations.js";
import { plainName } from "../model-forms.js";
import type { ChainShape } from "./chain-shape.js";
import type { Candidate, ShortList } from "./short-list.js";

/** What a fit made of a model, or why it made nothing. */
export type Trial =
  | { readonly ivrmse: number; readonly status?: Status; readonly notes?: readonly Note[] }
  | { readonly problem: string };

export interface Finisher extends Candidate {
  /** Absent if the model could not be fitted. */
  readonly ivrmse?: number;
  /** Why it cannot be recommended, as words that follow its name. */
  readonly fault?: string;
  /** Whether it misses by more than a trader would accept. */
  readonly isPoor?: boolean;
  /** Its error with its handicaps. The least wins. */
  readonly score: number;
}

export interface Suggestion {
  /** Absent if no fit can be trusted. */
  readonly model?: string;
  readonly sentence: string;
  /** Every model that was tried, best first. */
  readonly field: readonly Finisher[];
}

/** Each further parameter must cut the error by this factor, since it makes tomorrow's fit less like today's. */
const PARAMETER_HANDICAP = 1.04;
/** The term clock counts as only this many parameters, since each of its paces is pinned down by its own expiry. */
const CLOCK_AS_PARAMETERS = 2;
/** A fit must be this much closer for each of these warnings, which say that its parameters mean little. */
const WEAK_PARAMETERS = { handicap: 1.1, codes: ["unidentified", "at-bound"] };
/** No desk would pay a parameter for an error below a tenth of a vol point. */
const NEGLIGIBLE_ERROR = 0.001;
/** The warnings that rule a fit out, by their codes. */
const FAULTS: Readonly<Record<string, string>> = {
  "variance-swap-strays": "misprices the variance swap",
  "model-caution": "has infinite variance, so its far puts are unreliable",
};
/** The warning that a fit's error is large. */
const POOR_FIT = "large-error";

function finisherOf(candidate: Candidate, trial: Trial, { quotes, halfSpread }: ChainShape): Finisher {
  if ("problem" in trial) return { ...candidate, fault: `failed: ${trial.problem}`, score: Infinity };
  const { ivrmse, status, notes = [] } = trial;
  const { parameters, paces } = candidate;
  // Each unknown absorbs one quote's noise, which flatters a large model on a small chain.
  const unbiased = ivrmse * Math.sqrt(quotes / (quotes - parameters - paces));
  // Well inside the spread, a closer fit is worth little.
  const error = Math.hypot(unbiased, Math.max(halfSpread / 2, NEGLIGIBLE_ERROR));
  const warnsOf = (wanted: string): boolean =>
    notes.some(({ code, severity }) => code === wanted && severity === "warning");
  const handicap =
    PARAMETER_HANDICAP ** (parameters + (paces > 0 ? CLOCK_AS_PARAMETERS : 0)) *
    WEAK_PARAMETERS.handicap ** WEAK_PARAMETERS.codes.filter(warnsOf).length;
  const warned = Object.entries(FAULTS).find(([code]) => warnsOf(code))?.[1];
  const fault = status === "converged" ? warned : "did not converge";
  return { ...candidate, ivrmse, fault, isPoor: warnsOf(POOR_FIT), score: error * handicap };
}

const bestFirst = (field: readonly Finisher[]): Finisher[] =>
  field.toSorted((a, b) => Number(Boolean(a.fault)) - Number(Boolean(b.fault)) || a.score - b.score);

const errorOf = ({ ivrmse = Infinity }: Finisher): number => ivrmse;
const points = (finisher: Finisher): string => (100 * errorOf(finisher)).toFixed(2);

/** Why the winner won: what is wrong with the closest fit or, if it is the closest, how the next one did. */
function reasonFor([winner, ...others]: readonly Finisher[]): string {
  const [rival] = others.filter(({ ivrmse }) => ivrmse !== undefined).sort((a, b) => errorOf(a) - errorOf(b));
  if (!rival) return "";
  if (points(rival) === points(winner) && !rival.fault) return `, and ${rival.model} does no better`;
  if (errorOf(rival) >= errorOf(winner)) return `, against ${points(rival)} for ${rival.model}`;
  const drawback = rival.fault ?? "gains too little for its extra or doubtful parameters";
  return `. ${rival.model} reaches ${points(rival)}, but ${drawback}`;
}

/** `fit` calibrates a model to the chain, and is called for several at once. */
export async function race(
  { shape, allDates, candidates }: ShortList,
  fit: (model: string) => Promise<Trial>,
): Promise<Suggestion> {
  const run = async (candidate: Candidate): Promise<Finisher> =>
    finisherOf(candidate, await fit(candidate.model), shape);
  const heats = bestFirst(await Promise.all(candidates.map(run)));
  // The term clock has to earn its place too, so the leader runs again without it.
  const rematches = heats
    .slice(0, 1)
    .filter(({ paces }) => paces > 0)
    .map(({ model, parameters }) => run({ model: plainName(model), parameters, paces: 0 }));
  const field = bestFirst([...heats, ...(await Promise.all(rematches))]);

  const winner = field.at(0);
  if (!winner) return { sentence: "There are too few quotes to choose a model by.", field };
  if (winner.fault)
    return {
      sentence: `No model can be recommended. ${winner.model} ${winner.fault}`.replace(/\.?$/, "."),
      field,
    };
  const course = allDates > shape.dates ? ` ${shape.dates} of the ${allDates} dates` : "";
  const advice = winner.isPoor
    ? `No sound fit follows these quotes closely, so check them. The best choice is ${winner.model}`
    : `Use ${winner.model}`;
  return {
    model: winner.model,
    sentence: `${advice}: it fits${course} to ${points(winner)} vol points${reasonFor(field)}.`,
    field,
  };
}
