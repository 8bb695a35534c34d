/** A real matrix times a complex one. A complex number is one vector. */
import { Address, at, NUMBER, plus, times, twiceAt, VECTOR } from "./vectors";

/** out = Σₚ weights[p]·rows[p], for rows of `length` complex numbers that start `gap` bytes apart. */
function combine(weights: Address, count: i32, rows: Address, gap: i32, length: i32, out: Address): void {
  const last = weights + count * NUMBER;
  const end = out + length * VECTOR;
  // Four sums at a time keep the processor busy while each addition finishes.
  for (; out + 4 * VECTOR <= end; out += 4 * VECTOR, rows += 4 * VECTOR) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let p = weights, row = rows; p < last; p += NUMBER, row += gap) {
      const weight = twiceAt(p);
      a = plus(a, times(weight, v128.load(row)));
      b = plus(b, times(weight, v128.load(row, 16)));
      c = plus(c, times(weight, v128.load(row, 32)));
      d = plus(d, times(weight, v128.load(row, 48)));
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
  for (; out < end; out += VECTOR, rows += VECTOR) {
    let sum = f64x2.splat(0);
    for (let p = weights, row = rows; p < last; p += NUMBER, row += gap)
      sum = plus(sum, times(twiceAt(p), at(row)));
    v128.store(out, sum);
  }
}

/** out = left·right, where `left` is real and `height` × `inner`, and `right` is complex and `inner` × `width`. */
export function multiply(
  left: Address,
  right: Address,
  out: Address,
  height: i32,
  inner: i32,
  width: i32,
): void {
  for (let row = 0; row < height; row++)
    combine(left + row * inner * NUMBER, inner, right, width * VECTOR, width, out + row * width * VECTOR);
}

/**
 * Each of `size` frequencies has `width` real coefficients. This multiplies as many sets of `nodes` as that holds by the
 * frequency's matrix, which has a row for each node, and one more column that is left out.
 */
export function mix(
  coefficients: Address,
  matrices: Address,
  out: Address,
  size: i32,
  width: i32,
  nodes: i32,
): void {
  const gap = (nodes + 1) * VECTOR;
  for (let k = 0; k < size; k++, matrices += nodes * gap)
    for (let first = k * width; first + nodes <= (k + 1) * width; first += nodes)
      combine(coefficients + first * NUMBER, nodes, matrices, gap, nodes, out + first * VECTOR);
}
