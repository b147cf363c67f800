/** Puts the ledger's trades on the wires, and knows when each reached the monitor. */
export class Post {
  #letters = new Map();
  #byEntry = new Map();
  /** For both versions of an amended trade: the letter of the wrong one, and that of its amendment. */
  #amended = new Map();
  /** The bars that the monitor has closed, in order. A bar without prices is not among them. */
  #closedBars = [-1];
  #caughtInGap = new Set();

  constructor({ ledger, wires, bounds, allowances }) {
    Object.assign(this, { ledger, wires, bounds, allowances });
  }

  wireOf(book) {
    return this.wires.find(({ books }) => books?.includes(book));
  }

  sendFill(entry, { isTimed = true } = {}) {
    const { book, timeMs } = entry;
    return this.#send(this.#letter({ book, timeMs, entry, isTimed }, () => this.#fieldsOf(entry)));
  }

  /**
   * Sends a wrong fill now, and later its correction, or without a right version its cancel.
   * @param isTimed Whether a correction repeats the time of the trade.
   */
  sendAmended(wrong, right, timeMs, isTimed) {
    this.sendFill(wrong);
    const first = Object.assign(this.#byEntry.get(wrong), { isWrong: true });
    const { id, time } = first.body();
    const fields = () =>
      right ? { ...this.#fieldsOf(right), corrects: id, time: isTimed ? time : undefined } : { cancels: id };
    const amendment = this.#letter({ book: wrong.book, timeMs, isTimed: true }, fields);
    for (const entry of right ? [wrong, right] : [wrong])
      this.#amended.set(entry, { first, amendment, waits: right && !isTimed });
    // A cancel waits for the bar before its time, which is as late as a figure may be.
    if (!right) this.excuse(amendment, timeMs + (this.bounds.figureAge - 1) * this.ledger.timeline.barMs);
    this.#send(amendment);
  }

  /**
   * For a version of an amended trade: from when it is as if the right one alone had come. Its price is known only if
   * both messages came themselves, and not by way of a snapshot.
   */
  settlementOf(entry) {
    const { first, amendment, waits } = this.#amended.get(entry) ?? {};
    if (!amendment) return undefined;
    const lastBars = [first, amendment].map((letter) =>
      this.#lastBarOf(letter, Math.floor(this.ledger.timeline.at(letter.timeMs))),
    );
    return {
      dueMs: amendment.dueMs,
      bar: lastBars[1],
      // A correction without a time is booked only with its trade.
      bookedBar: waits ? Math.max(...lastBars) : lastBars[1],
      isPriced: [first, amendment].every((letter) => letter.delivery?.by === letter && !letter.isLate),
      takenBy: Math.max(...lastBars) === Number.POSITIVE_INFINITY ? Number.POSITIVE_INFINITY : Math.min(...lastBars),
    };
  }

  /** Whether the desk is about to amend the trade with this id. */
  isWrong(id) {
    return this.#letters.get(id)?.isWrong === true;
  }

  /** @param entry What it changes, if anything. */
  sendSnapshot(book, timeMs, entry) {
    return this.#send(this.snapshotOf(book, timeMs, entry));
  }

  snapshotOf(book, timeMs, entry) {
    const { ledger } = this;
    const stated = ([instrument, quantity]) => [instrument.name, quantity * ledger.sharesOf(instrument, timeMs)];
    const fields = () => ({ positions: Object.fromEntries([...ledger.positionsAt(book, timeMs)].map(stated)) });
    return this.#letter({ book, timeMs, entry, isTimed: true, isSnapshot: true }, fields);
  }

  /** Lets a trade be missing from figures that are `ok` until a time. */
  excuse(letter, untilMs) {
    letter.dueMs = Math.max(letter.dueMs, untilMs);
  }

  noteDelivery(letter) {
    const { allowances, bounds } = this;
    const at = this.ledger.timeline.at(Date.now());
    // A snapshot that differs from an unconfirmed book shows that fills were missed, at unknown prices.
    if (
      letter.isSnapshot &&
      !letter.isStored &&
      this.wireOf(letter.book).isLossy &&
      allowances.isDisturbed(letter.book, at)
    )
      allowances.unknownDay([letter.book], at - bounds.recovery, at + bounds.recovery);
    const earlier = (other) => other.book === letter.book && other.timeMs <= letter.timeMs;
    for (const told of letter.isSnapshot ? [...this.#letters.values()].filter(earlier) : [letter]) {
      if (told.delivery) continue;
      told.delivery = {
        by: letter,
        bar: Math.floor(at),
        nextBar: this.#closedBars.at(-1) + 1,
      };
    }
  }

  noteStored({ kind, trades, bar, source }) {
    if (kind === "bar") this.#noteClosed(this.ledger.timeline.barEndingAt(bar.endMs));
    if (kind === "fill-gap") this.#noteFillGap(source);
    if (kind === "trades") for (const { id } of trades) this.#letters.get(id).isStored = true;
  }

  /** What the monitor had been given and had not stored must be delivered again. */
  noteKill() {
    for (const letter of this.#letters.values()) {
      if (!letter.delivery || letter.delivery.by.isStored) continue;
      letter.firstDelivery ??= letter.delivery;
      letter.delivery = undefined;
    }
  }

  dueMsOf(entry) {
    return this.#byEntry.get(entry)?.dueMs ?? entry.timeMs;
  }

  /** A trade belongs to the bar of its time. One that comes after that has closed, or has no time, goes to the next. */
  barsThatMayTake(entry) {
    const settlement = this.settlementOf(entry);
    if (settlement) return { first: entry.bar, last: settlement.takenBy };
    const letter = this.#byEntry.get(entry);
    if (!letter) return { first: entry.bar, last: entry.bar };
    const { isTimed, delivery, firstDelivery = delivery } = letter;
    const first = isTimed ? entry.bar : (firstDelivery?.nextBar ?? Number.POSITIVE_INFINITY);
    return { first, last: this.#lastBarOf(letter, entry.bar) };
  }

  /** A late fill that a snapshot has overtaken is part of that snapshot, and its price is never used. */
  isOvertaken(entry) {
    const letter = this.#byEntry.get(entry);
    return letter?.isLate && letter.delivery?.by !== letter;
  }

  /** A snapshot that differs, and still waits for its bar at a gap, counts as one that shows missed fills. */
  #noteFillGap(source) {
    for (const letter of this.#letters.values()) {
      const isCorrection = letter.isSnapshot && letter.entry && letter.isStored;
      if (isCorrection && this.wireOf(letter.book).name === source && letter.entry.bar > this.#closedBars.at(-1))
        this.#caughtInGap.add(letter);
    }
  }

  #noteClosed(bar) {
    this.#closedBars.push(bar);
    for (const letter of this.#caughtInGap) {
      if (bar < letter.entry.bar) continue;
      this.allowances.unknownDay([letter.book], bar);
      this.#caughtInGap.delete(letter);
    }
  }

  #lastBarOf({ delivery }, ownBar) {
    const from = Math.max(ownBar, delivery?.bar ?? Number.POSITIVE_INFINITY);
    return this.#closedBars.find((bar) => bar >= from) ?? Number.POSITIVE_INFINITY;
  }

  #fieldsOf({ instrument, quantity, price, timeMs }) {
    const shares = this.ledger.sharesOf(instrument, timeMs);
    return { symbol: instrument.name, quantity: quantity * shares, price: price && price / shares };
  }

  #letter(letter, fields) {
    const { book, timeMs, entry, isTimed } = letter;
    const id = `T-${this.#letters.size + 1}`;
    const time = isTimed ? new Date(timeMs).toISOString() : undefined;
    letter.body = () => ({ id, portfolio: book, time, ...fields() });
    letter.dueMs = timeMs + this.bounds.idle * this.ledger.timeline.barMs;
    this.#letters.set(id, letter);
    if (entry) this.#byEntry.set(entry, letter);
    return letter;
  }

  #send(letter) {
    const { book, timeMs, body } = letter;
    const wire = this.wireOf(book);
    return wire.send({ partition: wire.books.indexOf(book) % wire.partitions, timeMs, body, letter });
  }
}
