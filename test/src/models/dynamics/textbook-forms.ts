// Each form as docs/dynamics.md writes it, from the coefficients that `fit` prints. They share no code with src/.
// `y`, `e` and `h` are the returns, shocks and variances so far, and `other` is the linked symbol B's last bar.

export const TEXTBOOK_MEANS = {
  zero: () => 0,
  constant: ({ mu }) => mu,
  ar1: ({ mu, phi }, { y }) => mu * (1 - phi) + phi * y.at(-1),
  arma: ({ mu, phi, theta }, { y, e }) => mu * (1 - phi) + phi * y.at(-1) + theta * e.at(-1),
  var1: (c, { y, other }) => c.mu * (1 - c.phi) + c.phi * y.at(-1) + c["lead[B]"] * other.value,
};

const overLags = (c, weight, term) =>
  [1, 2, 3, 4, 5].reduce((total, lag) => total + (c[lag === 1 ? weight : weight + lag] ?? 0) * term(-lag), 0);

function garch(c, { e, h, presample }) {
  const square = (back) => (e.at(back) === undefined ? presample : e.at(back) ** 2);
  return c.omega + overLags(c, "alpha", square) + overLags(c, "beta", (back) => h.at(back) ?? presample);
}

export const TEXTBOOK_VOLATILITIES = {
  garch,
  gjr(c, past) {
    const fall = (back) => (past.e.at(back) === undefined ? past.presample / 2 : Math.min(past.e.at(back), 0) ** 2);
    return garch(c, past) + overLags(c, "gamma", fall);
  },
  ewma: (_, { e, h, presample }, { decay }) =>
    e.length === 0 ? presample : (1 - decay) * e.at(-1) ** 2 + decay * h.at(-1),
  egarch({ omega, alpha, gamma, beta }, { e, h, presample }) {
    if (e.length === 0) return Math.exp(omega + beta * Math.log(presample));
    const z = e.at(-1) / Math.sqrt(h.at(-1));
    return Math.exp(omega + alpha * (Math.abs(z) - Math.sqrt(2 / Math.PI)) + gamma * z + beta * Math.log(h.at(-1)));
  },
  spillover: (c, past) => garch(c, past) + c["spillover[B]"] * past.other.square,
};
