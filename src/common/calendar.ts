/** Trading days in a year. */
export const TRADING_DAYS = 252;

/** Calendar days in a year: time is counted ACT/365. */
export const DAYS_PER_YEAR = 365;

/** Excel's serial day for 1 January 1970. */
const UNIX_EPOCH = 25_569;
const MILLISECONDS_A_DAY = 86_400_000;

export function isoDate(serial: number): string {
  return new Date((serial - UNIX_EPOCH) * MILLISECONDS_A_DAY).toISOString().slice(0, 10);
}

/** The serial day of text such as 2026-01-05, if there is such a day. */
export function serialOfIso(text: string): number | undefined {
  const serial = /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / MILLISECONDS_A_DAY + UNIX_EPOCH : NaN;
  return serial && isoDate(serial) === text ? serial : undefined;
}
