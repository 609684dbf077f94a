// Each of the command line's worker threads loads this file first, since a thread has its own copy of every module.
import { ownProcess } from "./machine.js";

ownProcess();
