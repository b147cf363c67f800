/** A share, or a future that is settled at its last price. */
export const outright = ({ name, future }) => ({
  label: future ? "future" : "share",
  symbols: [name],
  isOutright: true,
  expiryBar: future?.expiryBar,
  priced: ([spot]) => ({ price: spot, exposure: spot }),
});
