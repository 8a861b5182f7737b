// `filter` tests every item before any is used.
import { servo, sleep } from "@maestro-servo/sketch";

const out = servo(0);
const levels = [3, 8, 1];
let least = 2;
levels[2]++;

const high = levels.filter((level) => level > least);
for (const level of high) {
  least = 9;
  levels[1] = 0;
  out.set(1000 + level + high.length);
}
levels.filter((level) => level < least - 6).forEach((level, i) => out.set(1100 + 10 * i + level));
await Promise.all(
  levels.filter((level) => level > 0).map(async (level) => {
    await sleep(level * 200);
    out.set(1200 + level);
  }),
);
for (const n of [-9, -1, 0, 2, 9]) {
  const bound = n + levels[1];
  for (const step of [1, 2, 3].slice(bound)) out.set(1300 + step);
  [1, 2, 3].slice(1, bound).forEach((step) => out.set(1400 + step));
}
