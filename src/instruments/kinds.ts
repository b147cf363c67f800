import { bill } from "./kinds/bill.js";
import { bond } from "./kinds/bond.js";
import { forward } from "./kinds/forward.js";
import { future } from "./kinds/future.js";
import { greeks } from "./kinds/greeks.js";
import { option } from "./kinds/option.js";
import { swap } from "./kinds/swap.js";

/** By config key. An instrument with none of these keys is an outright. */
export const KINDS = { option, greeks, future, bond, bill, swap, forward };
