// What goes wrong. Each fault has:
//   draw(random, desk)     its parameters, as plain data; or undefined if it does not suit the desk.
//                          It lasts for `bars`, and what it delays comes `by` so many bars late.
//   apply(fault, world)    does it, and tells `world.allowances` what the docs let the monitor do about it.
//                          It says whether it found anything to work on.
//   weight                 how often it is drawn, against 1 for most
//   isOfKind               whether it needs a kind of instrument, and so is drawn for most desks that have one
//   isKill                 whether it ends the process
//   keepsEvents            whether the bars' own events must be the same with a kill on top of it
import { backlog } from "./backlog.mjs";
import { deadSymbol } from "./dead-symbol.mjs";
import { disorder } from "./disorder.mjs";
import { failingSink } from "./failing-sink.mjs";
import { flippedBit } from "./flipped-bit.mjs";
import { heartbeats } from "./heartbeats.mjs";
import { impossibleQuotes } from "./impossible-quotes.mjs";
import { downtime, kill } from "./kill.mjs";
import { lag } from "./lag.mjs";
import { lateFills } from "./late-fills.mjs";
import { missingTenor } from "./missing-tenor.mjs";
import { blackout, outage } from "./outage.mjs";
import { repeats } from "./repeats.mjs";
import { slowFills } from "./slow-fills.mjs";
import { stuckSymbol } from "./stuck-symbol.mjs";
import { untimedFills } from "./untimed-fills.mjs";

/** Those that add or change messages come before those that delay them. */
export const FAULTS = {
  untimedFills,
  slowFills,
  heartbeats,
  deadSymbol,
  missingTenor,
  impossibleQuotes,
  stuckSymbol,
  repeats,
  disorder,
  lateFills,
  lag,
  backlog,
  outage,
  blackout,
  failingSink,
  kill,
  downtime,
  flippedBit,
};
