// A fraction in a variable equals the same number, however that is held.
import { input, led } from "@maestro-servo/sketch";

const zero = input(5).read();
let ratio = 1;
ratio = (zero + 3) / 2;
led(ratio === 1.5);
led([0.5, 1.5].includes(ratio));
ratio = (zero + 4) / 2;
led(ratio !== zero + 2);
