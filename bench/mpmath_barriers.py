"""Hard continuous barriers with their Greeks, as CSV: Reiner and Rubinstein's formulas, in complex numbers of 120 digits.

    python3 bench/mpmath_barriers.py > test/reference/barrier-greeks.csv
"""
import mpmath as mp

mp.mp.dps = 120
SPOT = 100
# The weights of the parts A, B, C and D, with the strike above the barrier and with it below.
PARTS = {
    ("down-in", "call"): [(0, 0, 1, 0), (1, -1, 0, 1)],
    ("up-in", "call"): [(1, 0, 0, 0), (0, 1, -1, 1)],
    ("down-in", "put"): [(0, 1, -1, 1), (1, 0, 0, 0)],
    ("up-in", "put"): [(1, -1, 0, 1), (0, 0, 1, 0)],
    ("down-out", "call"): [(1, 0, -1, 0), (0, 1, 0, -1)],
    ("up-out", "call"): [(0, 0, 0, 0), (1, -1, 1, -1)],
    ("down-out", "put"): [(1, -1, 1, -1), (0, 0, 0, 0)],
    ("up-out", "put"): [(0, 1, 0, -1), (1, 0, -1, 0)],
}
# The vol, rate, dividend, maturity, strike, and the barrier's distance in the log price.
MARKETS = [
    (0.25, 0.05, 0.02, 1, 100, 0.1),
    (0.2, 0.12, 0.03, 0.25, 95, 1e-3),  # Near the barrier
    (0.2, 0.05, 0, 1, 104, 1e-7),
    (0.3, 0.05, 0, 1e-4, 100, 2e-3),  # An hour to run
    (0.06, -0.0075, -0.005, 2, 101, 0.05),  # Imaginary roots
    (0.1, -0.3, -0.3, 30, 90, 0.4),
    (0.1, -0.02, -0.025, 5, 100, 1e-4),
    (0.25, 0, -0.03125, 1, 100, 0.1),  # A root of 0
    (0.001, 0.05, 0, 1, 102, 0.0505),  # Tiny vols, with the forward near the barrier
    (0.001, 0.01, 0.06, 1, 98, 0.0495),
    (1e-4, 0.05, 0, 1, 101, 0.02),
    (0.002, 0.05, 0, 1, 100, 5e-5),
    (5, 0.05, 0.02, 10, 110, 0.5),  # Huge vols
    (10, -0.01, 0, 18, 100, 2),
]


def cdf(x):
    return mp.erfc(-x / mp.sqrt(2)) / 2


def price(kind, side, strike, barrier, rebate, spot, vol, maturity, rate, dividend):
    phi, eta = 1 if side == "call" else -1, 1 if kind.startswith("down") else -1
    s, mu, ratio = vol * mp.sqrt(maturity), (rate - dividend) / vol**2 - 0.5, barrier / spot
    share, cash = spot * mp.exp(-dividend * maturity), mp.exp(-rate * maturity)

    def part(moneyness, sign, scale):
        d = mp.log(moneyness) / s + (1 + mu) * s
        return phi * scale ** (2 * mu) * (share * scale**2 * cdf(sign * d) - strike * cash * cdf(sign * (d - s)))

    parts = [part(spot / strike, phi, mp.mpf(1)), part(1 / ratio, phi, mp.mpf(1))]
    parts += [part(ratio * barrier / strike, eta, ratio), part(ratio, eta, ratio)]
    option = mp.fdot(PARTS[kind, side][strike < barrier], parts)
    h = mp.log(ratio) / s
    if kind.endswith("in"):
        return option + rebate * cash * (cdf(eta * (mu * s - h)) - ratio ** (2 * mu) * cdf(eta * (mu * s + h)))
    root = mp.sqrt(mu**2 + 2 * rate / vol**2)
    return option + rebate * mp.re(sum(ratio ** (mu + each) * cdf(eta * (h + each * s)) for each in (root, -root)))


def figures(kind, side, strike, barrier, rebate, *point):
    def derivative(*orders):
        terms = [mp.mpf(each) for each in (strike, barrier, rebate)]
        value = lambda *at: price(kind, side, *terms, *at)
        return mp.diff(value, [mp.mpf(each) for each in point], orders + (0,) * (5 - len(orders)), h=mp.mpf("1e-30"))

    greeks = [derivative(1), derivative(2), derivative(0, 1), -derivative(0, 0, 1), derivative(0, 0, 0, 1)]
    return [derivative(), *greeks, derivative(1, 1), derivative(0, 2)]


print("kind,type,vol,rate,dividend,maturity,strike,barrier,rebate,price,delta,gamma,vega,theta,rho,vanna,volga")
for vol, rate, dividend, maturity, strike, distance in MARKETS:
    for kind, side in PARTS:
        barrier = float(mp.nstr(SPOT * mp.exp(-distance if kind.startswith("down") else distance), 12))
        found = figures(kind, side, strike, barrier, 3, SPOT, vol, maturity, rate, dividend)
        print(kind, side, vol, rate, dividend, maturity, strike, barrier, 3, *(f"{float(mp.chop(x, 1e-30)):.15g}" for x in found), sep=",")
