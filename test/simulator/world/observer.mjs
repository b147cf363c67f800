import { checkFigures, checkLimits, checkPositions, checkWhatIf } from "../checks/agreement.mjs";
import { checkSourceAlerts } from "../checks/alerts.mjs";
import { checkBreaches } from "../checks/breaches.mjs";
import { checkLiveness } from "../checks/liveness.mjs";
import { interpret } from "../checks/observation.mjs";
import { checkProxies } from "../checks/proxies.mjs";
import { Random } from "../random.mjs";
import { sleepUntil } from "./clock.mjs";

const CHECKS = [
  checkFigures,
  checkPositions,
  checkLimits,
  checkWhatIf,
  checkBreaches,
  checkSourceAlerts,
  checkProxies,
  checkLiveness,
];
const LOOKS_PER_BAR = 2;
/** A what-if costs as much as several bars. */
const WHAT_IF_SHARE = 0.08;
/** After a restart, in bars: before the sources have connected, and while they catch up. */
const FIRST_LOOKS = [0.02, 0.055, 0.08];

/** Asks the monitor, as its API does, at random times and just after each restart, and checks the answers. */
export async function observe(world) {
  const { timeline } = world.ledger;
  const random = new Random(world.seed, "observer");
  const regular = Array.from(
    { length: timeline.last * LOOKS_PER_BAR },
    (_, i) => (i + random.uniform()) / LOOKS_PER_BAR,
  );
  const afterRestarts = world.restarts.flatMap((at) => FIRST_LOOKS.map((delay) => at + delay));
  for (const at of [...regular, ...afterRestarts].sort((a, b) => a - b)) {
    await sleepUntil(timeline.timeOf(at));
    if (!world.host.isServing) continue;
    const trade = random.chance(WHAT_IF_SHARE) && smallTrade(world, random);
    const served = await world.host.call((monitor) => monitor.ask((engine) => read(monitor, engine, trade)));
    if (!served) continue;
    const observation = interpret(world, served);
    for (const check of CHECKS) check(world, observation);
  }
}

function smallTrade({ desk }, random) {
  const { name, positions } = random.pick(desk.books.filter((book) => book.positions));
  return { portfolio: name, symbol: Object.keys(positions)[0], quantity: 1 };
}

function read(monitor, engine, trade) {
  return {
    nowMs: Date.now(),
    isReady: monitor.isReady,
    lastBar: engine.lastBar,
    figures: engine.figures({ model: "main" }),
    limits: engine.limits(),
    incidents: engine.openIncidents(),
    portfolios: engine.portfolios(),
    whatIf: trade ? engine.whatIf([trade]) : undefined,
  };
}
