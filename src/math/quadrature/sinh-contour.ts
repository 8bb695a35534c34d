/**
 * Inverts exp(h·z²/2 + hy·ξ(z)), the transform of a normal plus a jump, along a hyperbola that bends to the side
 * where exp(−zx) decays (the sinh acceleration of Boyarchenko and Levendorskii). The trapezoid rule then needs
 * some fifty nodes, however heavy the tails. ξ must be analytic off the real axis.
 */
import { Complex, type ComplexFunction } from "../complex/complex.js";
import { exp } from "../special/elementary.js";
import { phasor } from "../complex/phasor.js";

/** The normal part decays within π/4 of the vertical, and the contour runs up the middle of that sector. */
const ANGLE = Math.PI / 8;
/** A term whose phase moves by nearly 2π a step is aliased, which comparing two steps cannot show. It counts as error. */
const ALIASED_TURN = 6;
/** The sum gives up at this t, where |z| has grown by a factor of e⁴⁰. */
const FURTHEST = 40;
/** A node is z, z²/2, ξ(z) and its weight, each as two numbers. */
const STRIDE = 8;

export interface ContourIntegral {
  /** (1/2πi)∫ exp(h·z²/2 + hy·ξ(z) − zx)·kernel(z) dz is value·exp(logScale). */
  readonly value: number;
  readonly logScale: number;
  /** The same with a further factor z. */
  readonly moment: number;
  /** As a share of the value. */
  readonly error: number;
}

export interface Resolution {
  readonly step: number;
  /** The sum stops when its terms have fallen by this many e-folds. */
  readonly depth: number;
}

export class SinhContour {
  private readonly nodes: number[] = [];
  private readonly centre: number;
  private readonly radius: number;

  /** It crosses the real axis between `from` and `to`, where nothing may be singular, and bends towards `to`. */
  constructor(
    private readonly xi: ComplexFunction,
    [from, to]: readonly [number, number],
    private readonly resolution: Resolution,
    private readonly kernel?: ComplexFunction,
  ) {
    this.centre = from;
    this.radius = (to - from) / Math.sin(2 * ANGLE);
  }

  private addNode(): void {
    const { step } = this.resolution;
    const t = (this.nodes.length / STRIDE) * step;
    const [across, up] = [this.radius * Math.sin(ANGLE), Math.abs(this.radius) * Math.cos(ANGLE)];
    const z = new Complex(this.centre + across * Math.cosh(t), up * Math.sinh(t));
    // dz/(2πi), doubled for the node's mirror image below the axis.
    const share = ((t === 0 ? 0.5 : 1) * step) / Math.PI;
    const weight = new Complex(up * Math.cosh(t), -across * Math.sinh(t))
      .times(share)
      .times(this.kernel?.(z) ?? 1);
    for (const { re, im } of [z, z.squared().times(0.5), this.xi(z), weight]) this.nodes.push(re, im);
  }

  /**
   * Sums weight·exp(h·z²/2 + hy·ξ(z) − zx − logScale) over the nodes. It is written out in real and imaginary parts
   * because an estimate spends nearly all its time here.
   */
  integrate(x: number, h: number, hy: number): ContourIntegral {
    const { nodes } = this;
    const { step, depth } = this.resolution;
    const end = (STRIDE * FURTHEST) / step;
    if (nodes.length === 0) this.addNode();
    const logScale = h * nodes[2] + hy * nodes[4] - x * nodes[0];
    let [value, moment, alternating, size, aliased, lastPhase] = [0, 0, 0, 0, 0, 0];
    for (let i = 0; i < end; i += STRIDE) {
      if (i === nodes.length) this.addNode();
      const fall = h * nodes[i + 2] + hy * nodes[i + 4] - x * nodes[i] - logScale;
      if (Number.isNaN(fall)) break;
      if (fall < -depth) {
        // Twice the step would miss by the alternating sum, and halving a step squares the error.
        const cutOff = exp(fall) * Math.abs(nodes[i + 6]);
        const error = (alternating * alternating) / size + aliased + cutOff + 4 * Number.EPSILON * size;
        return { value, logScale, moment, error: error / Math.abs(value) };
      }
      const modulus = exp(fall);
      const phase = h * nodes[i + 3] + hy * nodes[i + 5] - x * nodes[i + 1];
      phasor.turnTo(phase);
      const re = modulus * (phasor.cos * nodes[i + 6] - phasor.sin * nodes[i + 7]);
      const im = modulus * (phasor.sin * nodes[i + 6] + phasor.cos * nodes[i + 7]);
      value += re;
      moment += re * nodes[i] - im * nodes[i + 1];
      alternating = re - alternating;
      size += Math.abs(re);
      if (Math.abs(phase - lastPhase) > ALIASED_TURN) aliased += Math.abs(re);
      lastPhase = phase;
    }
    return { value: NaN, logScale, moment: NaN, error: NaN };
  }
}
