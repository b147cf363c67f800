// One floor's costs, in a process of its own so that its memory is its own. Arguments: method, assets, books.
import { Floor } from "../floor.mjs";
import { median, timed } from "../measure.mjs";

const [WARM_UPS, ROUNDS] = [5, 11];
const [method, assets, books] = process.argv.slice(2);

const floor = new Floor({ method, bands: true }, { assets: Number(assets), books: Number(books) });
const times = Array.from({ length: WARM_UPS + ROUNDS }, () => timed(() => floor.advance({ publishes: true })).ms);
console.log(
  JSON.stringify({
    barMs: Math.round(median(times.slice(WARM_UPS))),
    firstFitMs: Math.round(floor.firstFitMs),
    peakMb: Math.round((process.resourceUsage().maxRSS * 1024) / 1e6),
  }),
);
