// Loaded into a program under measurement. It answers each message from the parent with the bytes that are live.
process.on("message", () => {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  process.send(heapUsed + external);
});
process.on("disconnect", () => process.exit());
