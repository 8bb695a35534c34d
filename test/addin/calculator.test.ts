import { setImmediate as settle } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { OutcomeCache } from "../../functions/workers/cache.js";
import { Calculator, MAY_BE_REPEATED } from "../../functions/workers/calculator.js";
import { callAnnotated } from "../../functions/workers/call.js";
import { outcomeOf } from "../../functions/workers/engine/outcome.js";
import { pack, unpack } from "../../functions/workers/packing.js";
import { badInput } from "../../src/common/errors.js";
import { warning } from "../../src/common/notes.js";
import { annotated } from "../../src/sheet/annotations.js";

const notAvailable = (pattern) => ({ code: "#N/A", message: expect.stringMatching(pattern) });

const answerOf = (text) => ({ slices: [pack([[text]], 1, String)], annotations: {} });

/** A calculator whose workers answer only when told to, each request with its own text. */
function manualCalculator({ workersStart = true } = {}) {
  const workers = [];
  const calculator = new Calculator(() => {
    const worker = {
      batches: [],
      terminate: vi.fn(),
      postMessage: (batch) => worker.batches.push(batch),
      answer: () => worker.onmessage({ data: worker.batches.at(-1).map((request) => answerOf(request)) }),
    };
    if (workersStart) queueMicrotask(() => worker.onmessage({ data: { lock: null } }));
    workers.push(worker);
    return worker;
  });
  function call(request, lane = "long") {
    const cancellation = new AbortController();
    const heard = [];
    return {
      heard,
      outcome: calculator.run(request, lane, cancellation.signal, (progress) =>
        heard.push(progress.fraction),
      ),
      cancel: () => cancellation.abort(),
      recalculate: () => cancellation.abort(MAY_BE_REPEATED),
    };
  }
  return { calculator, workers, call };
}

describe("the calculator", () => {
  test("equal calls share one job, which outlives a late cancellation and is then cached", async () => {
    const { workers, call } = manualCalculator();
    const [replaced, replacement] = [call("fit"), call("fit")];
    await settle();
    replaced.cancel();
    workers[0].answer();

    expect(await replaced.outcome).toEqual(notAvailable(/cancelled/));
    expect(await replacement.outcome).toEqual(answerOf("fit"));
    expect(await call("fit").outcome).toEqual(answerOf("fit"));
    expect(workers.map(({ batches }) => batches)).toEqual([[["fit"]]]);
    expect(workers[0].terminate).not.toHaveBeenCalled();
  });

  test("the last caller's cancellation ends the worker, and the same call can be made again", async () => {
    const { workers, call } = manualCalculator();
    const callers = [call("fit"), call("fit")];
    await settle();
    callers.forEach(({ cancel }) => cancel());
    const again = call("fit");
    await settle();
    workers[1].answer();

    expect(workers[0].terminate).toHaveBeenCalled();
    expect(await again.outcome).toEqual(answerOf("fit"));
  });

  test("a job that Excel cancels is kept for its replacement, but not for long", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "performance"] });
    onTestFinished(() => void vi.useRealTimers());
    const { workers, call } = manualCalculator();
    const calls = [call("repeated"), call("deleted"), call("waiting")];
    await settle();
    calls.forEach(({ recalculate }) => recalculate());
    vi.advanceTimersByTime(1_000);
    const again = call("repeated");
    vi.advanceTimersByTime(10_000);
    workers[0].answer();

    expect(await again.outcome).toEqual(answerOf("repeated"));
    expect(workers.map(({ batches }) => batches)).toEqual([[["repeated"]], [["deleted"]]]);
    expect(workers.map(({ terminate }) => terminate.mock.calls.length)).toEqual([0, 1]);
  });

  test("a job's progress reaches those who still wait for it, and nobody else", async () => {
    const { workers, call } = manualCalculator();
    const calls = [call("fit"), call("fit"), call("other")];
    await settle();
    workers[0].onmessage({ data: { fraction: 0.2, stage: "Exploring" } });
    calls[0].cancel();
    workers[0].onmessage({ data: { fraction: 0.8, stage: "Refining" } });
    expect(calls.map(({ heard }) => heard)).toEqual([[0.2], [0.2, 0.8], []]);
  });

  test("fits beyond the pool wait their turn, and one cancelled meanwhile never runs", async () => {
    const { workers, call } = manualCalculator();
    const calls = ["a", "b", "c", "d"].map((request) => call(request));
    await settle();
    calls[2].cancel();
    workers[0].answer();
    await settle();
    expect(workers.map(({ batches }) => batches)).toEqual([[["a"], ["d"]], [["b"]]]);
  });

  test("waiting quick calls travel together, and cancelling one spares the rest", async () => {
    const { workers, call } = manualCalculator();
    const calls = ["a", "b", "c"].map((request) => call(request, "quick"));
    await settle();
    workers[0].answer();
    await settle();
    calls[1].cancel();
    workers[0].answer();

    expect(workers[0].batches).toEqual([["a"], ["b", "c"]]);
    expect(await calls[2].outcome).toEqual(answerOf("c"));
  });

  test("a worker that never starts gives an error", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const { outcome } = manualCalculator({ workersStart: false }).call("fit");
    vi.runAllTimers();
    expect(await outcome).toEqual(notAvailable(/could not load/));
  });

  test("a worker that is started ahead takes the first quick call, even while it is loading", async () => {
    const { calculator, workers, call } = manualCalculator();
    calculator.startAhead();
    expect(workers).toHaveLength(1);
    const { outcome } = call("price", "quick");
    await settle();
    expect(workers.map(({ batches }) => batches)).toEqual([[["price"]]]);
    workers[0].answer();
    expect(await outcome).toEqual(answerOf("price"));
  });

  test("an early start that fails costs a later call nothing", async () => {
    const { calculator, workers, call } = manualCalculator();
    calculator.startAhead();
    workers[0].onerror();
    const { outcome } = call("price", "quick");
    await settle();
    workers[1].answer();
    expect(await outcome).toEqual(answerOf("price"));
  });

  test("a browser that refuses workers gives an error", async () => {
    const calculator = new Calculator(() => {
      throw new Error("refused");
    });
    calculator.startAhead();
    expect(await calculator.run("fit", "long", new AbortController().signal)).toEqual(
      notAvailable(/could not load/),
    );
  });
});

describe("the cache", () => {
  const request = (letter) => letter.repeat(10_000);

  test("drops the least recently used entry to keep within its budget", () => {
    const cache = new OutcomeCache(25_000);
    cache.add(request("a"), answerOf("1"));
    cache.add(request("b"), answerOf("2"));
    cache.get(request("a"));
    cache.add(request("c"), answerOf("3"));
    expect(["a", "b", "c"].map((letter) => cache.get(request(letter)))).toEqual([
      answerOf("1"),
      undefined,
      answerOf("3"),
    ]);
  });

  test("is not emptied by a result too large to keep", () => {
    const cache = new OutcomeCache(25_000);
    cache.add("small", answerOf("1"));
    cache.add("large", answerOf("1".repeat(30_000)));
    expect([cache.get("small"), cache.get("large")]).toEqual([answerOf("1"), undefined]);
  });
});

describe("an outcome", () => {
  test("is a plain rectangle with no NaN or infinity", async () => {
    const outcome = await outcomeOf(() => [
      Float64Array.of(1, NaN, Infinity),
      ["a", badInput("Bad strike.")],
    ]);
    expect(unpack(outcome.slices[0])).toEqual([
      [1, notAvailable(/finite/), notAvailable(/finite/)],
      ["a", { code: "#VALUE!", message: "Bad strike." }, ""],
    ]);
  });

  test("keeps every bit of a number, but not the sign of a zero", async () => {
    const outcome = await outcomeOf(() => [[0.1 + 0.2, "", 5e-324, '"code":', -Number.MAX_VALUE, -0]]);
    expect(unpack(outcome.slices[0])).toEqual([[0.1 + 0.2, "", 5e-324, '"code":', -Number.MAX_VALUE, 0]]);
  });

  test("is one failure where its only cell has no value", async () => {
    expect(await outcomeOf(() => [[NaN]])).toEqual(notAvailable(/finite/));
    expect(await outcomeOf(() => [['{"code":1}']])).toEqual(answerOf('{"code":1}'));
  });

  test("carries a result's annotations to the pane, from the worker and then from the cache", async () => {
    const annotations = { status: "not converged", notes: [warning("at-bound", "rho is at its bound.")] };
    const outcome = await outcomeOf(() => annotated([["model", "Heston"]], annotations));
    const { calculator, workers } = manualCalculator();
    const first = callAnnotated(calculator, "CALIBRATE", []);
    await settle();
    workers[0].onmessage({ data: structuredClone([outcome]) });

    const expected = { rows: [["model", "Heston"]], annotations };
    expect(await first).toEqual(expected);
    expect(await callAnnotated(calculator, "CALIBRATE", [])).toEqual(expected);
  });

  test("never gives Excel an empty array", async () => {
    expect(await outcomeOf(() => [])).toEqual(answerOf(""));
  });

  test("keeps the message of an unforeseen error", async () => {
    expect(await outcomeOf(() => Promise.reject(new RangeError("too deep")))).toEqual(
      notAvailable(/too deep/),
    );
  });
});
