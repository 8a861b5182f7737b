import { input, led } from "@maestro-servo/sketch";

const knob = input(5);
const read = () => ({ level: knob.read() });

let [first, second] = [read(), read()];
first = read();
second = read();
led(first === second); // error type at `first === second`: Compare a property

let active = null; // error used-too-early at `null`: Declare it below "doors"
const doors = [{ opened: 0 }, { opened: 0 }];
active = doors[knob.read() & 1];
doors[0].opened++;
