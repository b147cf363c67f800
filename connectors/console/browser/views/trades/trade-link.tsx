import type { VNode } from "preact";
import { type Desk, linkTo } from "../../live/desk.js";

/** To the trade with its cancels and corrections. */
export function TradeLink({ desk, id }: { desk: Desk; id: string }): VNode {
  return <a href={linkTo(desk, "trades", { trade: id })}>{id}</a>;
}
