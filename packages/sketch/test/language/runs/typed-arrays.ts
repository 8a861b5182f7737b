// A typed array keeps only the bits that it has room for.
import { input, servo } from "@maestro-servo/sketch";

const out = servo(0);
const zero = input(5).read();
const bytes = new Uint8Array([258, -1, 0]);
const words = new Int16Array(2);

out.set(1000 + (bytes[zero + 2] = 300));
bytes[1]++;
words[zero] = (zero - 7) / 2;
for (const each of [...bytes, ...words]) out.set(1100 + each);
out.set(1000 + bytes.fill(257).reduce((sum, each) => sum + each));

words[zero] = 40_000;
out.set(words[0] === -25_536 && new Int32Array([40_000])[0] > 0 ? 1200 : 1300);
