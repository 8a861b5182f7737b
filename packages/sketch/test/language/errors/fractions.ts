// model: mini24
import { input, random, send, servo, sleep } from "@maestro-servo/sketch";

let x = input(5).read();
let y = input(5).read();

x = x / 2; // error not-whole at `x / 2`: Math.round()
x *= 0.9; // error not-whole at `x *= 0.9`: Math.round()
x = (x + 0.05) % 6.28; // error not-whole at `(x + 0.05) % 6.28`: Count whole steps
x = [1, 5][x / 512]; // error not-whole at `x / 512`: Math.round()
x = Math.round(x * Math.PI); // error not-whole at `Math.round(x * Math.PI)`: 3.1416
x = Math.round(x / y / y); // error not-whole at `x / y / y`: each part
x = Math.round((x / y) * 0.3); // error division at `Math.round((x / y) * 0.3)`: multiplying first
x = Math.round(x / 0); // error division at `x / 0`: by 0
x += random(10_000, 60_000); // error number-out-of-range at `x += random(10_000, 60_000)`: seconds * 1000
await servo(0).moveTo(1500, { ms: y * 60_000 }); // error number-out-of-range at `y * 60_000`: Math.min
await sleep(random(60_000, 10_000)); // error bad-argument at `60_000`: random(10000, 60000)
send("é"); // error bad-argument at `"é"`: ASCII
send([1, 256]); // error bad-argument at `[1, 256]`: 0 to 255
