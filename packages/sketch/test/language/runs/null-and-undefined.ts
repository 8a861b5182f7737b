// Values that may be null or undefined.
import { servo } from "@maestro-servo/sketch";

const out = servo(0);
function show(n: number) {
  out.set(2000 + n);
}

function firstOver(limit: number): number | null {
  for (let i = 0; i < 4; i++) if (i * i > limit) return i;
  return null;
}
function greet(n: number, times?: number, options: { by?: number } = {}) {
  show(n * (times ?? 1) + (options.by || 0));
}
let last: number | undefined;
let wasOn: boolean | null = null;
for (let limit = 0; limit < 12; limit += 3) {
  const found = firstOver(limit);
  if (found !== null && found !== last) show(found);
  const old = last;
  last = found ?? undefined;
  show(old === undefined ? -1 : old);
  if (wasOn !== limit > 4) show(50);
  wasOn = limit > 4;
  greet(limit, last);
}
greet(1, undefined, { by: 5 });
const hooks: { done?: () => void }[] = [{}, { done: () => show(9) }];
for (const hook of hooks) hook.done?.();

for (let i = 0; i < 2; i++) {
  const panel = [servo(0), servo(1)][i];
  if (!panel) continue;
  panel.set(1000 + i);
}
