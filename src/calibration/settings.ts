import type { Quote } from "../market/quotes/chain.js";
import { filterByName } from "../models/parameter.js";
import type { Schedule } from "../models/schedule/schedule.js";
import type { Loss } from "./objective/losses.js";

export interface Bound {
  readonly min?: number;
  readonly max?: number;
}

/** Which parameters move, and how far. Names are as the model declares them. */
export interface Freedom {
  /** Held at their given values. */
  readonly fix?: readonly string[];
  /** Fitted, although they are optional or pinned. */
  readonly free?: readonly string[];
  readonly bounds?: Readonly<Record<string, Bound>>;
  /** Keeps each square-root diffusion away from 0. */
  readonly feller?: boolean;
  /** "free" lifts the default limits on what lies beyond the quotes. */
  readonly tails?: "limited" | "free";
}

export interface Progress {
  /** The share of the work that is done, roughly. */
  readonly fraction: number;
  readonly stage: string;
}

export interface FitSettings extends Freedom {
  readonly loss?: Loss;
  /** How many points to start from. Past the model's own, they are drawn at random. */
  readonly starts?: number;
  readonly seed?: number;
  /** For several dates: all at once, or the shared parameters first and then each date's state. */
  readonly panel?: "joint" | "two-step";
  /** "keep" fits gross outliers too. By default they are dropped and named. */
  readonly outliers?: "drop" | "keep";
  /** How hard the fit is pulled towards the given values: 0 is no pull, and 1 a sensible one. */
  readonly anchor?: number;
  /** For a -SMILE model: the share of the quotes to bring inside their spreads, whatever layer that takes. */
  readonly inside?: number;
  /** For a -TERM or -SMILE model: the serial days whose close first shows some news. */
  readonly events?: readonly number[];
  /** Quotes that are not fitted, but on which the fit is checked: a chain's `screenedOut`. */
  readonly screenedOut?: readonly Quote[];
  readonly onProgress?: (progress: Progress) => void;
}

/** What a search is told beyond the user's settings. */
export interface SearchSettings extends FitSettings {
  /** Whether the last stage accepts only models that PRICE would price at every quote. */
  readonly isStrict?: boolean;
  /** Set where the paces will be fitted again with a layer, so that nothing need be said of them. */
  readonly isBeneathLayer?: boolean;
  /** What a -TERM fit's paces start from and are drawn to, where days of news make that other than the calendar. */
  readonly usualClock?: Schedule;
}

/** The settings with only those of their fixed, freed and bounded parameters that pass a test. */
export function restrictedTo<Settings extends Freedom>(
  settings: Settings,
  isKept: (name: string) => boolean,
): Settings {
  const { fix, free, bounds = {} } = settings;
  return {
    ...settings,
    fix: fix?.filter(isKept),
    free: free?.filter(isKept),
    bounds: filterByName(bounds, isKept),
  };
}

/** Whether the user has fixed, freed or bounded this parameter. */
export function isChosen({ fix = [], free = [], bounds = {} }: Freedom, name: string): boolean {
  return fix.includes(name) || free.includes(name) || name in bounds;
}

/** The settings for one stage of a fit, whose progress fills the bar from the fraction `from` to `to`. */
export function during<Settings extends Pick<FitSettings, "onProgress">>(
  settings: Settings,
  from: number,
  to: number,
): Settings {
  const onProgress = ({ fraction, stage }: Progress): void =>
    settings.onProgress?.({ fraction: from + fraction * (to - from), stage });
  return { ...settings, onProgress };
}
