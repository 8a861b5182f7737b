import { input } from "@maestro-servo/sketch";

const knob = input(5);
let x = knob.read();

x += 40_000; // error number-out-of-range at `x += 40_000`: 32767
