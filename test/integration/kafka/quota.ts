import { once } from "node:events";
import { connect } from "node:net";
import Encoder from "kafkajs/src/protocol/encoder.js";
import frame from "kafkajs/src/protocol/request.js";

const ALTER_CLIENT_QUOTAS = { apiKey: 49, apiVersion: 0 };

/** Sets the quotas of Tailwatch's client id, or removes those that are null. kafkajs has no call for this. */
export async function setQuotas([address], quotas) {
  const entity = new Encoder().writeString("client-id").writeString("tailwatch");
  const changes = Object.entries(quotas).map(([key, value]) =>
    new Encoder()
      .writeString(key)
      .writeDouble(value ?? 0)
      .writeBoolean(value === null),
  );
  const encode = () => new Encoder().writeArray([new Encoder().writeArray([entity]).writeArray(changes)]).writeInt8(0);
  const request = await frame({ correlationId: 1, clientId: "test", request: { ...ALTER_CLIENT_QUOTAS, encode } });
  const [host, port] = address.split(":");
  const socket = connect({ host, port: Number(port) });
  socket.write(request.buffer);
  const [response] = await once(socket, "data");
  socket.destroy();
  // After the size, the correlation id, the throttle time and the count of entries.
  const errorCode = response.readInt16BE(16);
  if (errorCode !== 0) throw new Error(`The broker refused the quota with error ${errorCode}`);
}
