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
