// A program written against the releases, which reads and builds each exported type. It must always compile,
// so add to it and never change it.

import * as tcl from "tcl-excel";
import type { Argument, ErrorCode, Result, ResultCell } from "tcl-excel/sheet";

export function declarations(type: tcl.ModelType): unknown[] {
  const own: tcl.Parameter = { ...type.parameters.sigma, search: [0, 1, 0.1] };
  const [min, max, unit] = own.search!;
  const narrowed: tcl.ModelType = { ...type, parameters: { ...type.parameters, sigma: own } };
  const family: string = type.family;
  return [min + max + unit, narrowed, family, type.substitutes?.[0].label, type.physical, type.isDaily];
}

export function prices(values: tcl.Values): (number | tcl.TclError)[] {
  const model: tcl.Model = { type: tcl.modelTypeNamed("BS"), values };
  const type: tcl.OptionType = "digital put";
  const option: tcl.Option = { type, strike: 1, maturity: 1, forward: 1, discount: 1, start: 0.5 };
  const onSpot: tcl.SpotOption = { ...option, spot: 1 };
  const power: tcl.PowerOption = { ...option, power: 2 };
  const greeks: tcl.Greek[] = ["delta", "price", { parameter: "sigma" }];
  return [
    ...tcl.priceOptions(model, [option]),
    ...tcl.modelImpliedVols(model, [option]),
    ...tcl.greeksOf(model, [onSpot], greeks)[0],
    ...tcl.pricePowerOptions(model, [power]),
    tcl.impliedVol(0.1, option),
  ];
}

export function fits(rows: tcl.Rows, field: tcl.Field, loss: tcl.Loss, bound: tcl.Bound): string[] {
  const reading: tcl.QuoteSettings = { spot: 1, date: "2026-01-30", columns: { 1: field, 2: "ignore" } };
  const read: tcl.Chain = tcl.readQuotes(rows, reading);
  const quote: tcl.Quote = {
    row: 1,
    maturity: 1,
    strike: 1,
    type: "put",
    forward: 1,
    discount: 1,
    price: 0.1,
    iv: 0.25,
    weight: 1,
  };
  const dropped: tcl.DroppedQuote = { row: 2, reason: "stale" };
  const column: tcl.SourceColumn = { position: 1, header: "K", field: "strike" };
  const chain: tcl.Chain = { quotes: [quote], dropped: [dropped], notes: ["Mine."], columns: [column] };
  const specification: tcl.Specification = { type: tcl.CATALOGUE[0], given: {} };
  const onProgress = ({ fraction, stage }: tcl.Progress): string => `${stage}: ${fraction}`;
  const settings: tcl.FitSettings = { loss, bounds: { sigma: bound }, panel: "joint", onProgress };
  const fit: tcl.Calibration = tcl.calibrate(specification, chain.quotes, settings);
  const error: tcl.Uncertainty = fit.uncertainties.sigma;
  const repricing: tcl.Repricing = fit.repricings[0];
  const score: tcl.Score = tcl.scoreModel(specification, read.quotes, settings);
  const figures = [error, repricing.iv, tcl.dieboldMariano(score.errorsByDate, [])].join();
  return [...read.notes, ...fit.notes, read.dropped[0].reason, read.doubt ?? "", fit.status, figures];
}

export function estimates(rows: tcl.Rows, reading: tcl.HistorySettings): string[] {
  const history: tcl.History = { dates: new Float64Array(), returns: new Float64Array(), notes: ["Mine."] };
  const sample: tcl.Sample = { history, first: 0, end: 1, rate: 0 };
  const filtering: tcl.FilterSettings = { filter: "particle", particles: 100 };
  const settings: tcl.EstimateSettings = { ...filtering, targeting: false, fix: ["w"] };
  const fit: tcl.Estimate = tcl.estimate(tcl.parseSpecification("HN"), sample, settings);
  const filtered: tcl.Filtered = tcl.filterReturns(fit.model, sample, filtering);
  const premia: tcl.Premia = tcl.premiaOf(fit.model, { lambdaZ: 1 });
  const figures = [filtered.volatility[0], premia.equity, ...tcl.newsImpact(fit.model, [0])].join();
  const pricing = tcl.formatModel(tcl.riskNeutralOf(fit.model));
  return [
    ...sample.history.notes,
    ...tcl.readHistory(rows, reading).notes,
    ...fit.notes,
    fit.status,
    figures,
    pricing,
  ];
}

export function cells(cell: tcl.Cell, code: ErrorCode): [Argument, Result] {
  const failure: ResultCell = new tcl.TclError(code, "Mine.");
  return [cell, [[1, "text", failure]]];
}

// What the second release added.

function levelOf(contract: tcl.Exotic): number {
  switch (contract.product) {
    case "european":
    case "american":
    case "bermudan": {
      const side: "call" | "put" = contract.type;
      return side === "call" ? contract.strike : -contract.strike;
    }
    case "barrier":
    case "autocall":
      return contract.barrier;
    case "asian":
    case "lookback":
      return contract.strike ?? contract.dates[0];
    case "cliquet":
      return contract.localCap ?? 0;
  }
}

export function books(model: tcl.Model, terms: tcl.MarketTerms, positions: tcl.Position[]): unknown[] {
  const curves: tcl.Curves = tcl.aged(new tcl.InterpolatedCurves(terms), 0.1);
  const contract: tcl.Contract = { type: "straddle", strike: 1, maturity: 1 };
  const option: tcl.SpotOption = tcl.optionOn(curves, contract);
  const sought: tcl.StrikeTarget = {
    type: "put",
    spot: 1,
    maturity: 1,
    forward: 1,
    discount: 1,
    target: -0.25,
  };
  const note: tcl.Exotic = { product: "cliquet", maturity: 1, dates: [1], localFloor: 0 };
  const settings: tcl.ExoticSettings = { method: "simulation", paths: 1000, seed: 2, greeks: true };
  const { method, delta }: tcl.Valuation = tcl.valueExotic(model, curves, note, settings);
  const named: "transform" | "closed form" | "induction" | "simulation" = method;
  const book: tcl.Position[] = [
    { ...contract, quantity: 1 },
    { ...note, quantity: -1, name: "N" },
    { type: "underlying", quantity: 2 },
  ];
  const scenario: tcl.Scenario = { spot: -0.1, vol: 0.05, days: 7, rate: 0.01, parameters: { sigma: 0.3 } };
  return [
    positions.map((position) => ("product" in position ? levelOf(position) : position.type)),
    tcl.valuePortfolio(model, curves, book, ["price", "vanna"]).totals,
    tcl.valueScenarios(model, curves, book, [scenario], "change"),
    tcl.strikesAtDeltas(model, [sought, { ...option, target: 0 }], "adjusted spot"),
    [named, delta, model.type.term?.knots[0], model.type.term?.base.name, model.type.terms?.[0].name],
  ];
}
