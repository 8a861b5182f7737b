import { input, led, sleep } from "@maestro-servo/sketch";

const rows = [new Uint8Array([3]), new Uint8Array([4])];
const [first] = rows;
led(rows[input(5).read() & 1].map((n) => n * 100)[0]); // error unsupported at `map`: [...items]
led([1].concat(first).length); // error unsupported at `first`: [...items]
await Promise.all(first.map((ms) => sleep(ms))); // error unsupported at `first`: [...items]
first.set([5]); // error unknown-name at `set`: index it

const channels = new Set([1, 2]);
led(channels.some((n) => n > 1)); // error unknown-name at `some`: [...collection]
led(channels.length); // error unknown-name at `length`: [...collection]
