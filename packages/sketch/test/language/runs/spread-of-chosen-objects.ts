// "..." of an object that the board chooses, or that a variable holds.
import { servo, sleep } from "@maestro-servo/sketch";

const out = servo(0);
const MOODS = { calm: { us: 1200, ms: 50 }, wild: { us: 1900, ms: 20 } };
const zones = [{ hits: 0 }, { hits: 5 }];
let range = { low: 100, high: 0 };
let turn = 0;

while (turn < 4) {
  const move = { ...MOODS[turn % 2 ? "wild" : "calm"], ms: 10 };
  out.set(move.us);
  await sleep(move.ms);

  range = { ...range, low: Math.min(range.low, 50 - turn) };
  range = { ...range, high: range.high + range.low };
  out.set(1000 + range.high);

  const before = { ...zones[turn++ % 2], hit: ++zones[0].hits };
  out.set(1000 + 10 * before.hits + before.hit);
}

function nod(options?: { us: number }) {
  out.set({ us: 1500, ...options }.us);
}
nod();
nod({ us: 1600 });
