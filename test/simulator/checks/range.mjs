// What a number may rightly be, as `[low, high]`. Where nothing is in doubt, the two are the same.

/** Only rounding, on amounts of up to a few million. */
const ROUNDING = 1e-5;

export const ZERO = [0, 0];
export const exactly = (value) => [value, value];
export const spanning = (values) => [Math.min(...values), Math.max(...values)];
export const either = (ranges) => ranges.reduce(([a, b], [c, d]) => [Math.min(a, c), Math.max(b, d)]);
export const plus = ([a, b], [c, d]) => [a + c, b + d];
export const minus = ([a, b], [c, d]) => [a - d, b - c];
export const times = ([a, b], [c, d]) => spanning([a * c, a * d, b * c, b * d]);
export const size = ([low, high]) => [Math.max(0, low, -high), Math.max(-low, high)];
export const sum = (ranges) => ranges.reduce(plus, ZERO);
export const isExact = ([low, high]) => high - low <= ROUNDING;
export const holds = ([low, high], value) => value >= low - ROUNDING && value <= high + ROUNDING;
export const described = (range) => (isExact(range) ? `${range[0]}` : `${range[0]} to ${range[1]}`);
