// A Map or a Set that never changes.
import { servo } from "@maestro-servo/sketch";

const out = servo(0);
const REVERSED = new Set([1, 3, 1]);
const MOODS = new Map([
  ["calm", { us: 1100 }],
  ["wild", { us: 1900 }],
]);

for (let n = 0; n < 3; n++) {
  out.set(REVERSED.has(n) ? 2000 : 1000 + REVERSED.size);
  out.set(MOODS.get(["wild", "calm", "odd"][n])?.us ?? 1500);
}
for (const [name, { us }] of MOODS) out.set(us + name.length);
MOODS.forEach(({ us }, name) => out.set(us - name.length));
out.set(1000 + Math.max(...REVERSED) + [...MOODS.keys()].length);
