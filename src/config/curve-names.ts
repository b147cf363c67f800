import { suggester } from "./faults.js";

/** Why a name is none of the config's curves, if it is not. */
export function curveFault(name: string, curves: readonly string[]): string | undefined {
  return curves.includes(name) ? undefined : suggester()(`there is no curve ${name}`, name, new Set(curves));
}
