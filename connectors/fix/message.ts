import { SOH } from "./framing.js";

export const TAG = {
  Account: 1,
  AvgPx: 6,
  CumQty: 14,
  Currency: 15,
  ExecID: 17,
  ExecRefID: 19,
  ExecTransType: 20,
  LastPx: 31,
  LastQty: 32,
  MsgType: 35,
  OrderID: 37,
  SecurityID: 48,
  SenderCompID: 49,
  SendingTime: 52,
  Side: 54,
  Symbol: 55,
  TransactTime: 60,
  SymbolSfx: 65,
  TradeDate: 75,
  SecurityDesc: 107,
  OnBehalfOfCompID: 115,
  OrigSendingTime: 122,
  ExecType: 150,
  SecurityType: 167,
  MaturityMonthYear: 200,
  PutOrCall: 201,
  StrikePrice: 202,
  MaturityDay: 205,
  XmlData: 213,
  CouponRate: 223,
  PriceType: 423,
  MultiLegReportingType: 442,
  PartyID: 448,
  PartyRole: 452,
  CFICode: 461,
  MaturityDate: 541,
  LegLastPx: 637,
} as const;

/** Each field that may hold any byte, SOH too, with the field that gives its length. */
const LENGTH_TAGS: ReadonlyMap<number, number> = new Map([
  [89, 93],
  ...[91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622].map((tag) => [tag, tag - 1] as const),
]);

/** Why a message cannot be booked. No Error, as the stack of one would cost more than the reading. */
export class Refusal {
  constructor(readonly cause: string) {}
}

export function refuse(cause: string): never {
  throw new Refusal(cause);
}

/** As in `LastQty (32)`. */
export function tagName(tag: number): string {
  const name = Object.entries(TAG).find(([, known]) => known === tag)?.[0];
  return name === undefined ? `tag ${tag}` : `${name} (${tag})`;
}

/** Refuses a field that is missing, or whose value is of no use. */
export function refuseField(tag: number, value: string | undefined, complaint: string = "is not known"): never {
  return refuse(
    value === undefined ? `${tagName(tag)} is missing` : `${tagName(tag)} ${complaint}: ${value.slice(0, 64)}`,
  );
}

const FIELD_START = /(\d{1,9})=/y;

/** The fields between BodyLength and CheckSum. An empty one counts as missing. */
export class FixMessage {
  private readonly tags: number[] = [];
  private readonly values: string[] = [];

  /** @throws Refusal */
  constructor(body: string) {
    const { tags, values } = this;
    for (let from = 0; from < body.length; ) {
      FIELD_START.lastIndex = from;
      const tag = Number(FIELD_START.exec(body)?.[1] ?? refuse(`field ${tags.length + 3} is not tag=value`));
      const start = FIELD_START.lastIndex;
      const isCounted = tags.length > 0 && LENGTH_TAGS.get(tag) === tags.at(-1);
      const end = isCounted ? start + Number(values.at(-1)) : body.indexOf(SOH, start);
      if (end < start || body[end] !== SOH) refuse(`${tagName(tag)} does not have the length that is given for it`);
      tags.push(tag);
      values.push(body.slice(start, end));
      from = end + 1;
    }
    if (tags[0] !== TAG.MsgType) refuse("MsgType (35) does not follow BodyLength (9)");
  }

  has(tag: number): boolean {
    return this.tags.includes(tag);
  }

  /** One character to a byte. @throws Refusal if the tag has two values. */
  bytes(tag: number): string | undefined {
    const { tags, values } = this;
    const index = tags.indexOf(tag);
    if (index < 0) return undefined;
    for (let other = index; other >= 0; other = tags.indexOf(tag, other + 1))
      if (values[other] !== values[index]) refuse(`${tagName(tag)} is given twice`);
    return values[index];
  }

  text(tag: number): string | undefined {
    return decoded(this.bytes(tag) ?? "");
  }

  number(tag: number): number | undefined {
    const text = this.text(tag);
    if (text === undefined) return undefined;
    return /^-?(?:\d+(?:\.\d*)?|\.\d+)$/.test(text) ? Number(text) : refuseField(tag, text, "is not a number");
  }

  /** The PartyID of each party in this role. */
  parties(role: number): string[] {
    const found = new Set<string>();
    let party: string | undefined;
    for (const [i, tag] of this.tags.entries()) {
      if (tag === TAG.PartyID) party = decoded(this.values[i]);
      else if (tag === TAG.PartyRole && Number(this.values[i]) === role && party !== undefined) found.add(party);
    }
    return [...found];
  }
}

/** UTF-8 if it is, or else Latin-1. Always a copy, as a slice would keep the whole of its source in memory. */
export function decoded(bytes: string): string | undefined {
  const buffer = Buffer.from(bytes, "latin1");
  const text = buffer.toString();
  return (text.includes("\ufffd") ? buffer.toString("latin1") : text).trim() || undefined;
}
