/** Trading days in a year. */
export const TRADING_DAYS = 252;

/** Calendar days in a year: time is counted ACT/365. */
export const DAYS_PER_YEAR = 365;

const MS_PER_DAY = 86_400_000;
/** Dates are Excel's serial days. */
const SERIAL_OF_1970 = 25_569;
/** 1950 to 2199: any other number is something else. A date that is spelt out may be older. */
export const [FIRST_SERIAL, LAST_SERIAL] = [18_264, 109_574];

export function calendarDate(serial: number): Date {
  return new Date((serial - SERIAL_OF_1970) * MS_PER_DAY);
}

/** The serial day, with its fraction, of a time in milliseconds since 1970. */
export const serialAt = (milliseconds: number): number => milliseconds / MS_PER_DAY + SERIAL_OF_1970;

export function isoDate(serial: number): string {
  return calendarDate(serial).toISOString().slice(0, 10);
}

/** The serial day of text such as 2026-01-05, if there is such a day. */
export function serialOfIso(text: string): number | undefined {
  const serial = /^\d{4}-\d\d-\d\d$/.test(text) ? serialAt(Date.parse(text)) : NaN;
  return serial && isoDate(serial) === text ? serial : undefined;
}
