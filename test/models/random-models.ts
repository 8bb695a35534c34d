import { faultIn } from "../../src/models/model.js";
import { defaultsOf } from "../../src/models/parameter.js";
import { formatModel } from "../../src/models/specification.js";

/** Valid model text with every parameter scattered about its default, by `spread` in the units of a fit. */
export function randomModel(type, random, spread, settings = {}) {
  for (let tries = 0; ; tries++) {
    const values = { ...defaultsOf(type.parameters), ...settings };
    for (const [name, { search, value, optional }] of Object.entries(type.parameters)) {
      if (!search || name in settings || (optional && random.uniform() < 0.5)) continue;
      const [min, max, unit] = search;
      const moved = unit * Math.sinh(Math.asinh(value / unit) + spread * 0.97 ** tries * random.normal());
      if (moved > min && moved < max) values[name] = moved;
    }
    if (!faultIn(type, values)) return formatModel({ type, values });
  }
}
