import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { computed, difference, exact } from "../../format/amounts.js";
import type { Desk } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { Panel, useTimes } from "../../parts/layout.js";
import { Table } from "../../parts/table.js";
import { amountIn, type Fields, Form } from "../forms.js";
import {
  type Amendment,
  amendmentMessage,
  describe,
  freshId,
  isLiveFill,
  type LiveFill,
  positionChanges,
  priceOf,
  sideOf,
  type Terms,
} from "./amendment.js";
import { TradeLink } from "./trade-link.js";

/** One message, however often it is sent: the monitor books an id once, so a retry after a lost answer is safe. */
interface Attempt {
  readonly id: string;
  /** Undefined for a cancel. */
  readonly terms?: Terms;
}

interface AmendProps {
  readonly amendment: Amendment;
  readonly desk: Desk;
  onClose(): void;
}

/** Asks for a correction's terms, shows what will change, and sends it once that is confirmed. */
export function AmendPanel({ desk, amendment, onClose }: AmendProps): VNode {
  const { kind, fill } = amendment;
  const { stream } = desk;
  const times = useTimes();
  const [attempt, setAttempt] = useState<Attempt | undefined>(() =>
    kind === "cancel" ? { id: freshId() } : undefined,
  );
  const [step, setStep] = useState<"edit" | "confirm" | "sent">(attempt ? "confirm" : "edit");
  // Someone else may amend it while this is open, and it may have left the page that is shown.
  const { data, fault } = useAnswer(stream, "trades", { id: fill.id }, ["figures", "workflow"]);
  const latest = data?.trades.find(({ id }) => id === fill.id) ?? fill;
  const isSent = step === "sent" || data?.trades.some(({ id }) => id === attempt?.id);

  // The focus never lands on the button that sends, so that a second Enter confirms nothing.
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    frame.current?.scrollIntoView({ block: "nearest" });
    (frame.current?.querySelector<HTMLElement>("[name=price]") ?? frame.current)?.focus();
  }, [step, amendment]);

  const review = (terms: Terms): void => {
    if (!attempt?.terms || !isSame(attempt.terms, terms)) setAttempt({ id: freshId(), terms });
    setStep("confirm");
  };
  const send = async ({ id, terms }: Attempt): Promise<void> => {
    await stream.api.post("fills", amendmentMessage(id, fill, terms));
    setStep("sent");
    stream.noteAction();
  };
  const body = (): VNode => {
    if (attempt && isSent)
      return (
        <p class="notice good" role="status">
          The {kind} was accepted as <TradeLink desk={desk} id={attempt.id} />. The day's P&L shows it with the next
          bar.
        </p>
      );
    if (!isLiveFill(latest))
      return (
        <p class="notice warning" role="status">
          This trade is now {latest.state}, so there is nothing to send. See <TradeLink desk={desk} id={fill.id} />.
        </p>
      );
    if (!attempt || step === "edit")
      return <TermsForm desk={desk} fill={fill} draft={attempt?.terms ?? fill} onReview={review} />;
    return (
      <>
        <Changes fill={fill} terms={attempt.terms} />
        <Form key={attempt.id} desk={desk} onSend={() => send(attempt)}>
          <button type="submit" class="primary">
            Send the {kind}
          </button>
          {kind === "correction" && (
            <button type="button" onClick={() => setStep("edit")}>
              Back
            </button>
          )}
        </Form>
      </>
    );
  };
  const close = (
    <button type="button" onClick={onClose}>
      Close
    </button>
  );
  return (
    <div class="amend" ref={frame} tabIndex={-1}>
      <Panel title={kind === "cancel" ? "Cancel a trade" : "Correct a trade"} aside={close} fault={fault}>
        <p>
          <b>{describe(fill)}</b>
          <span class="caption">
            {fill.id} · {fill.portfolio} ·{" "}
            {fill.time ? times.moment(fill.time) : `received ${times.moment(fill.received)}`}
            {fill.doubt && ` · the market was at ${computed(fill.doubt.market)}`}
          </span>
        </p>
        {body()}
      </Panel>
    </div>
  );
}

function isSame(a: Terms, b: Terms): boolean {
  return a.portfolio === b.portfolio && a.symbol === b.symbol && a.quantity === b.quantity && a.price === b.price;
}

interface TermsProps {
  readonly desk: Desk;
  readonly fill: LiveFill;
  readonly draft: Terms;
  onReview(terms: Terms): void;
}

function TermsForm({ desk, fill, draft, onReview }: TermsProps): VNode {
  const read = async ({ portfolio = "", side, quantity, symbol = "", price }: Fields): Promise<void> => {
    const size = amountIn(quantity);
    if (size <= 0) throw new Error("Give a quantity above zero, and choose Buy or Sell");
    const terms = {
      portfolio,
      symbol: symbol.trim(),
      quantity: side === "Sell" ? -size : size,
      price: price?.trim() ? amountIn(price) : undefined,
    };
    if (isSame(terms, fill)) throw new Error("Nothing has been changed");
    onReview(terms);
  };
  const [book, setBook] = useState(draft.portfolio);
  const books = new Set([...desk.settings.portfolios.map(({ name }) => name), book]);
  const [side, setSide] = useState<string>(sideOf(draft));
  return (
    <Form desk={desk} onSend={read}>
      <div class="leg terms">
        <label>
          Book
          <select name="portfolio" value={book} onChange={({ currentTarget }) => setBook(currentTarget.value)}>
            {[...books].map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <label>
          Side
          <select name="side" value={side} onChange={({ currentTarget }) => setSide(currentTarget.value)}>
            <option>Buy</option>
            <option>Sell</option>
          </select>
        </label>
        <label>
          Quantity
          <input name="quantity" required defaultValue={exact(Math.abs(draft.quantity))} autocomplete="off" />
        </label>
        <label>
          Symbol
          <input name="symbol" required defaultValue={draft.symbol} autocomplete="off" />
        </label>
        <label>
          Price
          <input
            name="price"
            defaultValue={draft.price === undefined ? "" : exact(draft.price)}
            placeholder="the close"
            autocomplete="off"
          />
        </label>
      </div>
      <button type="submit" class="primary">
        Review…
      </button>
    </Form>
  );
}

const TERMS: Readonly<Record<string, (terms: Terms) => string>> = {
  Book: ({ portfolio }) => portfolio,
  Side: sideOf,
  Quantity: ({ quantity }) => exact(Math.abs(quantity)),
  Symbol: ({ symbol }) => symbol,
  Price: priceOf,
};

function Changes({ fill, terms }: { fill: LiveFill; terms: Terms | undefined }): VNode {
  const moves = positionChanges(fill, terms).map(
    ({ portfolio, symbol, quantity }) => `${symbol} in ${portfolio} by ${difference(quantity)}`,
  );
  return (
    <>
      {terms && (
        <Table
          rows={Object.entries(TERMS).filter(([, show]) => show(fill) !== show(terms))}
          columns={[
            { title: "Change", cell: ([name]) => name },
            { title: "From", class: "number prose", cell: ([, show]) => show(fill) },
            { title: "To", class: "number prose", cell: ([, show]) => <b>{show(terms)}</b> },
          ]}
        />
      )}
      <p class="notice warning">
        {terms
          ? "The trade keeps its time."
          : `The trade${fill.kind === "correction" ? ", in all its versions," : ""} will count as if it had never come.`}{" "}
        {moves.length > 0
          ? `This changes ${moves.join(" and ")}, unless a later snapshot has stated the position.`
          : "No position changes."}
      </p>
    </>
  );
}
