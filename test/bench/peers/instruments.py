"""Options and bonds revalued in past scenarios, in NumPy. It works out no sensitivity, status or backtest."""

import numpy as np
from scipy.special import ndtr
from serve import serve

WINDOW = 1000
RANK = 10


def add_months(date, months):
    month = date.astype("datetime64[M]") + months
    last = (month + 1).astype("datetime64[D]") - 1
    return np.minimum(month.astype("datetime64[D]") + (date - date.astype("datetime64[M]")), last)


class Options:
    """A row for each option, and a column for each scenario."""

    def __init__(self, terms):
        column = lambda read: np.array([read(one) for one in terms])[:, None]
        self.share = np.array([int(one["underlying"][1:]) for one in terms])
        self.side = column(lambda one: 1.0 if one["type"] == "call" else -1.0)
        self.strike = column(lambda one: float(one["strike"]))
        self.expiry = column(lambda one: np.datetime64(one["expiry"]))
        self.rate, self.dividend = terms[0]["rate"], terms[0]["dividendYield"]
        self.is_american = terms[0]["exercise"] == "american"
        self.boundary = self.strike * np.where(self.side > 0, 2.5, 0.7)

    def european(self, spot, log_spot, volatility, years):
        spread = volatility * np.sqrt(years)
        d1 = (log_spot + ((self.rate - self.dividend) * years - np.log(self.strike))) / spread + spread / 2
        delta = self.side * np.exp(-self.dividend * years) * ndtr(self.side * d1)
        return spot * delta - self.side * self.strike * np.exp(-self.rate * years) * ndtr(self.side * (d1 - spread)), delta

    def power(self, volatility, years):
        slope = 2 * (self.rate - self.dividend) / volatility**2 - 1
        return (self.side * np.sqrt(slope**2 - 8 * self.rate / np.expm1(-self.rate * years) / volatility**2) - slope) / 2

    def solve_boundary(self, volatility, years):
        power = self.power(volatility, years)
        for _ in range(12):
            price, delta = self.european(self.boundary, np.log(self.boundary), volatility, years)
            kept = price - delta * self.boundary + self.side * self.strike
            self.boundary = kept / ((self.side - delta) * (1 - 1 / power))

    def prices(self, spots, volatilities, date):
        """Barone-Adesi and Whaley's premium is stationary in its boundary, so one boundary serves all scenarios."""
        years = (self.expiry - date).astype(float) / 365
        spot, log_spot, volatility = spots[self.share], np.log(spots)[self.share], volatilities[self.share] / 100
        price, _ = self.european(spot, log_spot, volatility, years)
        if not self.is_american:
            return price
        if spots.shape[1] == 1:
            self.solve_boundary(volatility, years)
        boundary, side = self.boundary, self.side
        premium = side * (boundary - self.strike) - self.european(boundary, np.log(boundary), volatility, years)[0]
        price += premium * np.exp(self.power(volatility, years) * (log_spot - np.log(boundary)))
        return np.where(side * (spot - boundary) >= 0, side * (spot - self.strike), price)


class Bonds:
    def __init__(self, terms, tenors):
        self.months = [int(tenor[:-1]) * (12 if tenor[-1] == "Y" else 1) for tenor in tenors]
        schedules = [add_months(np.datetime64(one["maturity"]), -6 * np.arange(64)) for one in terms]
        self.dates = np.unique(schedules)
        self.flows = np.zeros((len(terms), len(self.dates)))
        for flows, one, schedule in zip(self.flows, terms, schedules):
            flows[np.searchsorted(self.dates, schedule)] = one["coupon"] / 2
            flows[np.searchsorted(self.dates, schedule[0])] += 1

    def bootstrap(self, yields, date):
        """The pillars' times and log discount factors, from time 0."""
        years_to = lambda months: (add_months(date, months) - date).astype(float) / 365
        times, logs = [0.0], [np.zeros(yields.shape[1])]
        for months, quote in zip(self.months, yields / 100):
            time = years_to(months)
            log = -np.log1p(quote * time) if months < 12 else -quote * time
            if months >= 12:
                weights = interpolation(years_to(np.arange(6, months + 1, 6)), np.array([*times, time]))
                known, own = weights[:, :-1] @ np.array(logs), weights[:, -1]
                annuity = np.exp(known[own == 0]).sum(axis=0)
                known, own = known[own > 0], own[own > 0]
                for _ in range(3):
                    discounts = np.exp(known + own[:, None] * log)
                    excess = quote / 2 * (annuity + discounts.sum(axis=0)) + discounts[-1] - 1
                    log = log - excess / (quote / 2 * (own @ discounts) + discounts[-1])
            times.append(time)
            logs.append(log)
        return np.array(times), np.array(logs)

    def prices(self, yields, date, today):
        """With what has been paid since today."""
        first = np.searchsorted(self.dates, today, side="right")
        times, logs = self.bootstrap(yields, date)
        years = np.maximum((self.dates[first:] - date).astype(float), 0) / 365
        return self.flows[:, first:] @ np.exp(interpolation(years, times) @ logs)


def interpolation(at, knots):
    """The weights of a line through the knots, which goes on beyond the last."""
    upper = np.clip(np.searchsorted(knots, at), 1, len(knots) - 1)
    share = (at - knots[upper - 1]) / (knots[upper] - knots[upper - 1])
    weights = np.zeros((len(at), len(knots)))
    weights[np.arange(len(at)), upper] = share
    weights[np.arange(len(at)), upper - 1] = 1 - share
    return weights


class Desk:
    def start(self, options, bonds, quantities, books, tenors, rows):
        by_exercise = [[i for i, one in enumerate(options) if one["exercise"] == kind] for kind in ("european", "american")]
        self.options = [(places, Options([options[i] for i in places])) for places in by_exercise]
        self.bonds, self.first_bond = Bonds(bonds, tenors), len(options)
        self.quantities = np.array(quantities, dtype=float).reshape(books, 1, -1)
        self.rows = np.array(rows, dtype=float).T
        self.shares = (len(self.rows) - len(tenors)) // 2
        self.profits = np.empty((len(quantities), WINDOW))

    def advance(self, date, row):
        today, n = np.datetime64(date), self.shares
        self.rows = np.column_stack([self.rows[:, -WINDOW:], row])
        now = self.rows[:, -1:]
        moved = now[: 2 * n] * self.rows[: 2 * n, 1:] / self.rows[: 2 * n, :-1]
        for places, options in self.options:
            before = options.prices(now[:n], now[n : 2 * n], today)
            self.profits[places] = options.prices(moved[:n], moved[n:], today + 1) - before
        yields = now[2 * n :] + np.diff(self.rows[2 * n :])
        before = self.bonds.prices(now[2 * n :], today, today)
        np.subtract(self.bonds.prices(yields, today + 1, today), before, out=self.profits[self.first_bond :])
        books = (self.quantities @ self.profits.reshape(len(self.quantities), -1, WINDOW))[:, 0]
        return -np.partition(books, RANK - 1, axis=1)[:, RANK - 1]


desk = Desk()
serve(start=desk.start, advance=desk.advance)
