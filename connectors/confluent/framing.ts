/** Where a record names its schema. */
export interface Frame {
  /** The registry's number in decimal, or a GUID. */
  readonly schemaId: string;
  /** What follows the id. Protobuf's message indexes are there. */
  readonly afterId: Buffer;
  /** The value, if the id came in a header. Otherwise the payload is what is left of `afterId`. */
  readonly bareValue?: Buffer;
}

const [WITH_NUMBER, WITH_GUID] = [0, 1];
const [NUMBER_END, GUID_END] = [5, 17];

/** Undefined for a record that is not in Confluent's framing. As in Confluent's own readers, the header comes first. */
export function frameOf(value: Buffer, schemaHeader: Buffer | undefined): Frame | undefined {
  const prefix = schemaHeader ?? value;
  const bareValue = schemaHeader && value;
  if (prefix[0] === WITH_NUMBER && prefix.length >= NUMBER_END)
    return { schemaId: `${prefix.readUInt32BE(1)}`, afterId: prefix.subarray(NUMBER_END), bareValue };
  if (prefix[0] !== WITH_GUID || prefix.length < GUID_END) return undefined;
  const schemaId = prefix.toString("hex", 1, GUID_END).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  return { schemaId, afterId: prefix.subarray(GUID_END), bareValue };
}

export function payloadOf({ afterId, bareValue }: Frame): Buffer {
  return bareValue ?? afterId;
}
