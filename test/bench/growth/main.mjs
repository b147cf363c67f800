// npm run bench:growth -- [ticks] [bars] [books] [assets]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { replayCost } from "./replay-cost.mjs";

const MAX_GROWTH = 12;
const FLOOR_COST = fileURLToPath(new URL("floor-cost.mjs", import.meta.url));
const floorCost = (...args) => JSON.parse(execFileSync(process.execPath, [FLOOR_COST, ...args.map(String)]));

/** Each size is ten times the last. `fixedMs` is what any size costs, which would flatter the ratio. */
function tenfold(sizes, costOf, fixedMs = 0) {
  const costs = sizes.map(costOf);
  return costs.map(({ ms, peakMb }, i) => {
    const growth = i === 0 ? undefined : Number(((ms - fixedMs) / (costs[i - 1].ms - fixedMs)).toFixed(1));
    if (growth > MAX_GROWTH) process.exitCode = 1;
    return { size: sizes[i], ms: Math.round(ms - fixedMs), growth, peakMb };
  });
}

const startUpMs = () => replayCost({ bars: 50 }).ms;
const STUDIES = {
  ticks: () =>
    tenfold([1_500_000, 15_000_000], (ticks) => replayCost({ bars: 50, ticksAPrice: ticks / 1500 }), startUpMs()),
  bars: () => tenfold([10_000, 100_000], (bars) => replayCost({ bars }), startUpMs()),
  books: () =>
    tenfold([100, 1000, 10_000], (books) => {
      const { barMs, peakMb } = floorCost("fhs", 500, books);
      return { ms: barMs, peakMb };
    }),
  assets: () =>
    [50, 200, 500, 1000, 2000].flatMap((assets) =>
      ["fhs", "parametric"].map((method) => ({ assets, method, ...floorCost(method, assets, 1000) })),
    ),
};

const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(STUDIES)) {
  if (!Object.hasOwn(STUDIES, name))
    throw new Error(`There is no study ${name}; try ${Object.keys(STUDIES).join(", ")}`);
  console.log(name);
  console.table(STUDIES[name]());
}
