/**
 * Paths of a model with one activity rate. Each step is half a step of jumps, a whole step of the diffusion, and half
 * a step of jumps again (Strang's splitting). The jumps are drawn exactly, and the diffusion by Andersen's scheme with
 * his martingale correction, so E[exp X] is 1 at any size of step.
 */
import type { Random } from "../../../math/random/random.js";
import { branch, Stream } from "../../../math/random/stream.js";
import { log } from "../../../math/special/elementary.js";
import type { Path, PathGrid, PathSampler } from "../../paths.js";
import { type ActivityDynamics, type JumpSizes, type Jumps, typicalActivity } from "./dynamics.js";
import { type Leg, legsOf } from "./legs.js";

/**
 * With untempered falls v can explode, and the price then goes to 0. Once X is below this level, v is held down to
 * this many jumps a year, so that the path ends.
 */
const RUINED_RETURN = -20;
const RUINED_JUMPS_A_YEAR = 1e4;

export function activityPaths(dynamics: ActivityDynamics, grid: PathGrid): PathSampler {
  const legs = legsOf(dynamics, grid);
  const { v0, speed, inflow, returnVariance } = dynamics;
  const { brownian, finite } = returnVariance;
  const level = typicalActivity(v0, speed, inflow, grid.times.at(-1) ?? 0);
  let steps = 0;
  for (const leg of legs)
    steps +=
      leg.steps * (1 + leg.dt * ((leg.calendarJumps?.rate ?? 0) + level * (leg.businessJumps?.rate ?? 0)));
  const walk = new Walk(dynamics, legs);
  return {
    addPath: (random, path) => walk.addPath(random, path),
    steps: Math.ceil(steps),
    diffusionVariance: brownian > 0 ? (activity) => (activity * brownian) / finite : undefined,
  };
}

/**
 * The jumps on one clock. They have their own stream, so that paths from nearby parameters meet the same jumps and
 * the same diffusion.
 */
class Arrivals implements JumpSizes {
  inReturn = 0;
  inActivity = 0;
  /** The next jump comes when the rate has added up to this. */
  hazard = 0;
  private readonly stream = new Stream();

  restart(random: Random): void {
    this.hazard = -log(branch(random, this.stream).uniform());
  }

  /** Draws the jump that is due, and the wait for the one after it. */
  draw(jumps: Jumps): void {
    jumps.draw(this.stream, this);
    this.hazard = -log(this.stream.uniform());
  }
}

class Walk {
  private x = 0;
  private v = 0;
  private readonly business = new Arrivals();
  private readonly calendar = new Arrivals();
  private readonly hasJumps: boolean;

  constructor(
    private readonly dynamics: ActivityDynamics,
    private readonly legs: readonly Leg[],
  ) {
    this.hasJumps = legs.some((leg) => leg.businessJumps ?? leg.calendarJumps);
  }

  addPath(random: Random, path: Path): void {
    const { legs, dynamics } = this;
    const { constant, perActivity, finite } = dynamics.returnVariance;
    if (this.hasJumps) {
      this.business.restart(random);
      this.calendar.restart(random);
    }
    this.x = 0;
    this.v = dynamics.v0;
    for (let i = 0; i < legs.length; i++) {
      this.cross(random, legs[i]);
      path.logReturns[i] += this.x;
      path.variances[i] += this.v > 0 ? constant + perActivity * this.v : constant;
      path.activities[i] += finite * this.v;
    }
  }

  private cross(random: Random, leg: Leg): void {
    const { activity, tilt, businessJumps, calendarJumps, dt, halfSpan } = leg;
    let businessTime = 0;
    for (let step = 0; step < leg.steps; step++) {
      if (calendarJumps) this.runCalendarJumps(calendarJumps, dt / 2);
      if (businessJumps) this.runBusinessJumps(businessJumps, halfSpan);
      const next = activity.afterShock(random.normal(), this.v, tilt);
      businessTime += activity.integral(this.v, next);
      this.x += tilt * activity.innovation - activity.logMoment;
      this.v = next;
      if (businessJumps) this.runBusinessJumps(businessJumps, halfSpan);
      if (calendarJumps) this.runCalendarJumps(calendarJumps, dt / 2);
    }
    // X's own noise moves nothing else, so one draw serves the whole leg.
    const variance = leg.ownVariance * businessTime;
    this.x += Math.sqrt(variance) * random.normal() - variance / 2;
  }

  private runCalendarJumps(jumps: Jumps, time: number): void {
    const { calendar } = this;
    let expected = jumps.rate * time;
    while (calendar.hazard < expected) {
      expected -= calendar.hazard;
      calendar.draw(jumps);
      this.x += calendar.inReturn;
      this.v += calendar.inActivity;
    }
    calendar.hazard -= expected;
    this.x -= jumps.growth * time;
  }

  /**
   * Between jumps v falls by `lift` for each unit of business time. Were there no more jumps, the business time
   * left in the half step would be in proportion to v, so each jump rescales it.
   */
  private runBusinessJumps(jumps: Jumps, halfSpan: number): void {
    const { business } = this;
    const { rate, growth, lift = 0 } = jumps;
    let left = this.v * halfSpan;
    while (business.hazard < rate * left) {
      const wait = business.hazard / rate;
      const before = this.v - lift * wait;
      business.draw(jumps);
      this.x += business.inReturn - growth * wait;
      this.v = before + business.inActivity;
      if (this.x < RUINED_RETURN) this.v = Math.min(this.v, RUINED_JUMPS_A_YEAR / rate);
      left = ((left - wait) * this.v) / before;
    }
    business.hazard -= rate * left;
    this.x -= growth * left;
    this.v = Math.max(this.v - lift * left, 0);
  }
}
