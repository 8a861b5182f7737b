import { all, input, sleep } from "@maestro-servo/sketch";

const knob = input(5);
const unguarded: number[] = [];
while (knob.isHigh()) unguarded.push(1); // error unsupported at `push`: if (items.length < 8)

const inLoop: number[] = [];
if (inLoop.length < 4) while (knob.isHigh()) inLoop.push(1); // error unsupported at `push`: if (items.length < 8)

const inElse: number[] = [];
if (inElse.length < 4 && knob.isHigh()) await sleep(1);
else inElse.push(1); // error unsupported at `push`: if (items.length < 8)

const skipped: number[] = [];
while (knob.isHigh()) {
  skipped.push(1); // error unsupported at `push`: if (items.length < 8)
  if (skipped.length > 3) {
    if (knob.isLow()) continue;
    skipped.shift();
  }
}

const shadowed: number[] = [];
const LIMIT = 2;
for (const LIMIT of [9]) if (shadowed.length < LIMIT) shadowed.push(1); // error unsupported at `push`: if (items.length < 8)

const shared: number[] = [];
async function add() {
  if (shared.length < LIMIT) {
    await sleep(1);
    shared.push(1); // error unsupported at `push`: if (items.length < 8)
  }
}
await all(add, () => sleep(5));

const rows = [];
if (rows.length < 4) rows.push([knob.read(), 1]); // error unsupported at `[knob.read(), 1]`: declare the array's type

const sometimes: number[] = [];
while (knob.isHigh()) {
  if (sometimes.length >= 4) await sleep(1);
  sometimes.push(1); // error unsupported at `push`: if (items.length < 8)
}
await sleep(sometimes[0] / sometimes.length);

const seen = new Set([1]);
seen.add(2); // error unsupported at `add`: new Array(8).fill(false)
