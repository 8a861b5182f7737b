// A variable holds a top-level object itself, and a copy of any other object that never changes.
import { input, servo } from "@maestro-servo/sketch";

const out = servo(0);
const zero = input(5).read();

const zones = [{ runs: 0 }, { runs: 10 }];
let active: { runs: number } | undefined;
for (let n = 0; n < 3; n++) {
  const next = zones[n >> 1];
  if (next !== active) out.set(1000 + n);
  active = next;
  active.runs++;
}
out.set(1000 + zones[0].runs + zones[1].runs);

let best = { step: 0, level: zero };
for (let step = 1; step < 5; step++) {
  const before = best;
  const level = (step * 7) % 5;
  if (level > best.level) best = { step, level };
  out.set(1000 + 10 * before.step + best.step);
}

type Action = { type: "coin"; cents: number } | { type: "refund" };
function actionFor(n: number): Action {
  if (n > 0) return { type: "coin", cents: n * 25 };
  return { type: "refund" };
}
for (let n = zero; n < 2; n++) {
  const action = actionFor(n);
  out.set(action.type === "coin" && "cents" in action ? 1000 + action.cents : 2000);
}

const slow = () => out.set(1100);
const fast = () => out.set(1900);
let state = slow;
state = state === slow ? fast : slow;
state();
