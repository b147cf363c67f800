import type { Definition } from "../../definition/definition.js";
import { catalogueOf, sessionsOf } from "../../definition/market-setup.js";
import { same } from "../../definition/same.js";
import type { ModelsState } from "../../figures/models.js";
import { rulesOf, type Session } from "../../market/hours/session.js";

/**
 * Gives each new session the pattern by time of day of an old one with the same regular hours, its predecessor's if
 * that will do. A holiday changes no pattern, and the stored returns were divided by it. Returns whether all got one.
 */
export function carrySeasons({ runners }: ModelsState, from: Definition, to: Definition): boolean {
  const old = catalogueOf(from);
  const predecessors = new Map<Session, Session>([[to.session, from.session]]);
  for (const { symbol, session } of to.instruments)
    if (session && !predecessors.has(session))
      predecessors.set(session, old.definitionOf(symbol).session ?? from.session);
  const known = sessionsOf(from);
  let isWhole = true;
  for (const { scaler } of runners.values()) {
    const patterns = new Map(scaler.seasons);
    if (patterns.size === 0) continue;
    scaler.seasons.clear();
    for (const [after, before] of predecessors) {
      const { id } = rulesOf(after);
      if (scaler.seasons.has(id)) continue;
      const donor = [before, ...known].find(({ base }) => same(base, after.base));
      const pattern = patterns.get(id) ?? (donor && patterns.get(rulesOf(donor).id));
      if (pattern) scaler.seasons.set(id, structuredClone(pattern));
      else isWhole = false;
    }
  }
  return isWhole;
}
