"""One bar of a GJR-cDCC floor in NumPy and SciPy: in place, on one triangle where BLAS can, and with no checks."""

import numpy as np
from scipy import sparse, stats
from scipy.linalg import blas, lapack
from serve import serve

TAILS = (0.01, 0.025)
MAX_RESIDUAL = 25
ORDINARY_RESIDUAL = 5


class Floor:
    def __init__(self, layout, books, prices, garch, variances, dcc, memory, bar):
        size = len(prices)
        self.prices, self.garch, self.variances, self.bar = prices, garch, variances, bar
        self.a, self.b, target, q = dcc
        self.target = target.reshape(size, size).copy(order="F")
        self.pulled_target = (1 - self.a - self.b) * self.target
        self.q = q.reshape(size, size).copy(order="F")
        self.memory = memory.reshape(-1, size).copy(order="F")
        self.quantities = np.zeros((len(books), size))
        for book, positions in enumerate(books):
            for asset, quantity in positions:
                self.quantities[book, asset] = quantity
        self.books = sparse.csr_array(self.quantities) if layout == "sparse" else self.quantities

    def update(self, prices):
        omega, alpha, gamma, beta = self.garch
        returns = np.log(prices / self.prices)
        residuals = np.clip(returns / np.sqrt(self.variances), -MAX_RESIDUAL, MAX_RESIDUAL)
        self.variances = omega + (alpha + gamma * (returns < 0)) * returns**2 + beta * self.variances
        innovations = np.sqrt(self.q.diagonal()) * residuals
        self.q *= self.b
        self.q += self.pulled_target
        blas.dger(self.a, innovations, innovations, a=self.q, overwrite_a=True)
        self.prices = prices
        return residuals


class Parametric(Floor):
    def __init__(self, **state):
        super().__init__(**state)
        quantiles = stats.norm.isf(TAILS)
        self.multiples = np.column_stack([quantiles, stats.norm.pdf(quantiles) / TAILS]).reshape(-1, 1)
        self.covariance = np.empty(self.q.shape)

    def advance(self, prices):
        self.update(prices)
        scales = prices * np.sqrt(self.variances / self.q.diagonal())
        np.multiply(self.q.T, scales, out=self.covariance)
        self.covariance *= scales[:, None]
        return self.multiples * np.sqrt(np.einsum("ij,ij->i", self.books @ self.covariance, self.quantities))


class Fhs(Floor):
    def __init__(self, **state):
        super().__init__(**state)
        self.target_root = np.asfortranarray(np.linalg.cholesky(self.target))
        self.root = np.empty_like(self.q)
        self.moves = np.empty_like(self.memory)

    def advance(self, prices):
        scenarios = len(self.memory)
        self.memory[self.bar % scenarios] = blas.dtrsv(self.target_root, self.update(prices), lower=True)
        self.bar += 1
        volatilities = np.sqrt(self.variances)
        self.root[:] = self.q
        lapack.dpotrf(self.root, lower=True, clean=False, overwrite_a=True)
        self.root *= (volatilities / np.sqrt(self.q.diagonal()))[:, None]
        self.moves[:] = self.memory
        moves = blas.dtrmm(1.0, self.root, self.moves, side=True, lower=True, trans_a=True, overwrite_b=True).T
        highest = np.clip(np.log(2), ORDINARY_RESIDUAL * volatilities, MAX_RESIDUAL * volatilities)
        np.clip(moves, -MAX_RESIDUAL * volatilities[:, None], highest[:, None], out=moves)
        # exp is vectorised on more processors than expm1, and is close enough.
        np.exp(moves, out=moves)
        moves -= 1
        moves *= prices[:, None]
        profits = self.books @ moves
        ranks = [round(tail * scenarios) for tail in TAILS]
        profits.partition(max(ranks) - 1, axis=1)
        losses = -np.sort(profits[:, : max(ranks)], axis=1)
        return [figure for rank in ranks for figure in (losses[:, rank - 1], losses[:, :rank].mean(axis=1))]


floors = {}


def start(method, **state):
    for layout in ("dense", "sparse"):
        floors[layout] = {"parametric": Parametric, "fhs": Fhs}[method](layout=layout, **state)


serve(start=start, advance=lambda layout, prices: floors[layout].advance(prices))
