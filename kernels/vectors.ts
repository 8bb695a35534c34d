/** A vector holds two numbers. Arrays are given by their addresses, and these sizes are in bytes. */
export type Address = i32;

export const NUMBER: i32 = 8;
export const VECTOR: i32 = 16;

export function at(address: Address): v128 {
  return v128.load(address);
}

/** The number at an address, twice. */
export function twiceAt(address: Address): v128 {
  return v128.load64_splat(address);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** The two parts of (re + i·im)·(cos + i·sin). */
export function turnedRe(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return minus(times(re, cos), times(im, sin));
}

export function turnedIm(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return plus(times(im, cos), times(re, sin));
}
