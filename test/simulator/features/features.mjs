// What a desk does on a sound day. Each feature has:
//   most                      how many of it a scenario may have
//   draw(random, desk)        its parameters, as plain data; or undefined if it does not suit the desk
//   apply(feature, world)     enters it in the ledger and on the wires, or in the agenda
import { amendment } from "./amendment.mjs";
import { fill } from "./fill.mjs";
import { reload } from "./reload.mjs";
import { reversal } from "./reversal.mjs";
import { roll } from "./roll.mjs";
import { snapshot } from "./snapshot.mjs";

export const FEATURES = { fill, reversal, snapshot, reload, amendment, roll };
