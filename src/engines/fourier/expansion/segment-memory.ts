/**
 * A sheet often prices one option a formula, on one model and a few maturities. A segment depends on nothing but
 * the model, the maturity, its nodes and the solver's tolerance, so remembering it changes no result.
 */
import { cachedByIdentity, cachedByValue } from "../../../common/cache.js";
import type { Transform } from "../../../models/transform.js";
import type { Nodes } from "./nodes.js";
import type { Segment } from "./segment.js";

export type SegmentMemory = Map<Nodes, { readonly tolerance: number; readonly segment: Segment }>;

/** These bound what is kept for one model. A tenor that outgrows its segments starts afresh. */
const MOST_TENORS = 128;
const MOST_SEGMENTS = 64;

interface Entry {
  wasMet: boolean;
  memory: SegmentMemory | undefined;
}

const entriesOf = cachedByIdentity<Transform, (tenor: number) => Entry>(() =>
  cachedByValue<number, Entry>(MOST_TENORS, () => ({ wasMet: false, memory: undefined })),
);

/** Undefined the first time that a tenor is met, so that a sheet in which every one differs keeps no segments. */
export function segmentMemoryFor(transform: Transform, tenor: number): SegmentMemory | undefined {
  const entry = entriesOf(transform)(tenor);
  if (!entry.wasMet) entry.wasMet = true;
  else if (!entry.memory || entry.memory.size >= MOST_SEGMENTS) entry.memory = new Map();
  return entry.memory;
}
