// Preloaded into a command: whichever thread opens held.csv stops dead until the FIFO beside it is written to.
const fs = require("node:fs");
const { syncBuiltinESMExports } = require("node:module");

const { stat } = fs.promises;
fs.promises.stat = (path, ...rest) => {
  if (`${path}`.endsWith("held.csv")) {
    fs.writeSync(2, "Held up\n");
    fs.readFileSync(`${path}.fifo`);
  }
  return stat(path, ...rest);
};
syncBuiltinESMExports();
