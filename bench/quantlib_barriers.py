"""Seeded random continuous barriers by QuantLib's analytic engine, as CSV.

    /usr/bin/python3 bench/quantlib_barriers.py > test/reference/barriers.csv
"""
import math
import random

import QuantLib as ql

TODAY, YEAR = ql.Date(24, 4, 2017), ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY
KINDS = {"down-out": ql.Barrier.DownOut, "down-in": ql.Barrier.DownIn, "up-out": ql.Barrier.UpOut, "up-in": ql.Barrier.UpIn}
TYPES = {"call": ql.Option.Call, "put": ql.Option.Put}
SPOT, EACH = 100, 50


def curve(rate):
    return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, YEAR))


def price(kind, side, vol, rate, dividend, days, strike, barrier, rebate):
    vols = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, YEAR))
    process = ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(SPOT)), curve(dividend), curve(rate), vols)
    payoff, exercise = ql.PlainVanillaPayoff(TYPES[side], strike), ql.EuropeanExercise(TODAY + days)
    option = ql.BarrierOption(KINDS[kind], barrier, rebate, payoff, exercise)
    option.setPricingEngine(ql.AnalyticBarrierEngine(process))
    return option.NPV()


def spread(low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def terms(kind):
    vol, days = round(spread(0.08, 1.5), 4), round(spread(1, 3650))
    rate, dividend = round(random.uniform(-0.02, 0.12), 4), round(random.uniform(-0.01, 0.08), 4)
    deviation = min(vol * math.sqrt(days / 365), 1)
    strike = round(SPOT * math.exp(random.uniform(-1.5, 1.5) * deviation), 3)
    barrier = round(SPOT * math.exp((-1 if kind.startswith("down") else 1) * spread(0.01, 2.5) * deviation), 5)
    return vol, rate, dividend, days, strike, barrier, random.choice([0, round(random.uniform(0.5, 10), 2)])


random.seed(1)
print("kind,type,vol,rate,dividend,days,strike,barrier,rebate,price")
for kind in KINDS:
    for side in TYPES:
        count = 0
        while count < EACH:
            drawn = terms(kind)
            found = price(kind, side, *drawn)
            # QuantLib has no value where the rebate's root is imaginary.
            if math.isfinite(found):
                count += 1
                print(kind, side, *drawn, repr(found), sep=",")
