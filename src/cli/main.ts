#!/usr/bin/env node
import { reportFailure, watchStreams } from "./failure.js";
import { program } from "./program.js";

watchStreams();

try {
  await program(process.argv.slice(2)).parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
