import { drawTrade, enterFill } from "./fill.mjs";

/** A fill that is wrong, perhaps at a mistyped price, and is cancelled or corrected a while later. */
export const amendment = {
  most: 2,
  draw: (random, desk) => ({
    ...drawTrade(random, desk.books, 2),
    slippage: 0.001,
    typo: random.pick([1, 0.01, 10]),
    /** Of the wrong quantity, the share that was truly traded. With none, the fill is cancelled. */
    share: random.pick([0, 0, 1, 0.5, -1]),
    isTimed: random.chance(0.5),
    bars: random.between(0.1, 8),
  }),
  apply(feature, { ledger, post, verdict }) {
    const { at, bars, quantity, share, isTimed } = feature;
    const wrong = enterFill(ledger, feature);
    if (!wrong) return;
    const right = share === 0 ? undefined : enterFill(ledger, { ...feature, quantity: share * quantity });
    // An option's price has the room of its underlying, within which a typo may pass.
    const typo = wrong.instrument.kind.isOutright ? feature.typo : 1;
    Object.assign(wrong, { price: wrong.price * typo, isVoid: true, flatters: (typo - 1) * quantity < 0 });
    post.sendAmended(wrong, right, ledger.timeline.timeOf(at + bars), isTimed);
    verdict?.count(`amendments: ${right ? "corrections" : "cancels"}${typo === 1 ? "" : " of a mistyped price"}`);
  },
};
