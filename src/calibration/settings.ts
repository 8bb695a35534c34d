import type { Loss } from "./losses.js";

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
  readonly onProgress?: (progress: Progress) => void;
}
