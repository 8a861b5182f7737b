// `throw` reaches the nearest `catch` through calls, and runs each `finally` on its way.
import { all, servo, sleep } from "@maestro-servo/sketch";

const out = servo(0);
class Jam extends Error {}

function limited(n: number): number {
  if (n > 2) throw new RangeError(`${n} is too far`);
  return n;
}

async function drive(n: number) {
  try {
    await sleep(100);
    out.set(1000 + 10 * n + limited(n));
    if (n === 1) throw new Jam("jammed");
  } finally {
    out.off();
  }
}

async function tries() {
  for (let n = 0; n < 4; n++) {
    try {
      await drive(n);
      continue;
    } catch {
      out.set(1900 + n);
    }
    out.set(1500);
  }
}

await all(tries, () => sleep(1000));
try {
  try {
    await drive(3);
  } catch (error) {
    out.set(1001);
    throw error;
  }
} catch {
  out.set(1002 + limited(1));
}
