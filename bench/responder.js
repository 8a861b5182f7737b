// The least that can answer queries on a pty, so that a benchmark measures the client.
import { closeSync, constants, openSync, writeSync } from "node:fs";
import pty from "@lydell/node-pty";

const terminal = pty.open({ encoding: null });
const keeper = openSync(terminal.ptsName, constants.O_RDWR | constants.O_NOCTTY);
terminal.slave.destroy();
// Get Position and its reply are both two bytes, and Get Script Status and its reply both one.
const zeros = Buffer.alloc(4096);
terminal.master
  .on("data", ({ length }) => writeSync(terminal.fd, zeros, 0, length))
  .on("close", () => closeSync(keeper));
console.log(terminal.ptsName);
