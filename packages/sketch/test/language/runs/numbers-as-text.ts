// model: mini12
import { input, send } from "@maestro-servo/sketch";

const zero = input(5).read();
const log = (message: string) => send(`${message}\r\n`);

for (const n of [0, 7, -1, 10, 305, 10_000, 32_767, -32_768]) log(`n=${n + zero},${n > zero}`);

let count = zero;
const line = `${count++} then ${count}`;
count += 5;
let least = Infinity;
log(`least ${least}`);
least = Math.min(least, count);
log(`least ${least}`);
send(line, String(count), `${typeof line} ${typeof count}`);
