/** A fault of one record, which reading it again would not mend. Its message quotes nothing of the record's fields. */
export class BadRecord extends Error {
  constructor(
    message: string,
    readonly reason: "malformed" | "oversized" = "malformed",
  ) {
    super(message);
  }
}
