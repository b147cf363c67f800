import { join } from "node:path";
import Libsql from "libsql";
import { kill } from "./kill.mjs";

/** @param share How far into the newest checkpoint the bit lies. */
function flipBit(folder, share) {
  const database = new Libsql(join(folder, "tailwatch.db"));
  const newest = "SELECT id FROM checkpoints ORDER BY after_entry DESC LIMIT 1";
  const [piece] = database.prepare(`SELECT rowid, bytes FROM checkpoint_pieces WHERE checkpoint = (${newest})`).all();
  const bytes = Buffer.from(piece.bytes);
  bytes[Math.floor(share * bytes.length)] ^= 1;
  database.prepare("UPDATE checkpoint_pieces SET bytes = ? WHERE rowid = ?").run([bytes, piece.rowid]);
  database.close();
}

/** A kill, after which one bit of the newest checkpoint is wrong. That must cost no more than the kill does. */
export const flippedBit = {
  ...kill,
  weight: 1,
  draw: (random) => ({ ...kill.draw(random), share: random.between(0, 0.99) }),
  apply: (fault, world) => kill.apply(fault, world, (folder) => flipBit(folder, fault.share)),
};
