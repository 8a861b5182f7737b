// The rows of a list, which may be undefined, given to what needs an object or an array.
import { servo } from "@maestro-servo/sketch";

const out = servo(0);
const moves: { us: number; ms: number }[] = [];
let turn = 0;

while (turn++ < 3) if (moves.length < 2) moves.push({ us: 1200 + turn, ms: turn });

for (const move of moves) {
  const { ms, ...rest } = move;
  out.set(rest.us + ms);
  for (const value of Object.values(move)) out.set(500 + value);
  if ("ms" in move) out.off();
}

const pairs: number[][] = [];
if (pairs.length < 1) pairs.push([turn, 7]);
for (const pair of pairs) out.set(1000 + Array.from(pair, (n) => 2 * n)[0]);
