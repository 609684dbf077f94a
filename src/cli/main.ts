#!/usr/bin/env node
import { ownProcess } from "../node/machine.js";
import { reportFailure, watchStreams } from "./failure.js";
import { program } from "./program.js";

ownProcess();
watchStreams();

try {
  await program(process.argv.slice(2)).parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
