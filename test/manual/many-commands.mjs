// Runs the built command line once for each message. One process serves them all, since starting Node, loading the
// charts and compiling the engine would otherwise cost more than most examples do.
const main = new URL("../../dist/cli/main.js", import.meta.url);
let count = 0;

process.on("message", async ({ args, cwd }) => {
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    process[stream].removeAllListeners("error").write = (text) => {
      output[stream] += text;
      return true;
    };
  }
  process.chdir(cwd);
  process.argv.splice(2, Infinity, ...args);
  process.exitCode = 0;
  await import(`${main}?${count++}`);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.removeAllListeners(signal);
  process.send({ code: process.exitCode, ...output });
});
