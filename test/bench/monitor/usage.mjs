// Loaded into the monitor's process, to say on request what it has used.
process.on("message", () => process.send(process.resourceUsage()));
process.channel?.unref();
