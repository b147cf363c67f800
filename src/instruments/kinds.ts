import { bond } from "./kinds/bond.js";
import { future } from "./kinds/future.js";
import { greeks } from "./kinds/greeks.js";
import { option } from "./kinds/option.js";

/** By config key. An instrument with none of these keys is an outright. */
export const KINDS = { option, greeks, future, bond };
