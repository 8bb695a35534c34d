/**
 * A count of the work that the engines have done, in milliseconds of a typical machine. It is worked out from the sizes of
 * their grids and samples, and not from a clock, so a limit on it gives the same result everywhere.
 */
let done = 0;

export function countWork(milliseconds: number): void {
  done += milliseconds;
}

/** Gives the work that has been done since this call. */
export function workFromNow(): () => number {
  const before = done;
  return () => done - before;
}
