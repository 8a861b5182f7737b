import { servo } from "@maestro-servo/sketch";

const s = servo(0);
const list = [1, 2];
const state = { count: 0 };

s.speed = 100; // error assign-to-constant at `s.speed`: .speed(value)

list.length = 0; // error assign-to-constant at `list.length`: how long this array can get

state.total = 1; // error assign-to-constant at `state.total`: where it is made

let text = "";
while (true) text += "a"; // error too-complex at `text += "a"`: count with a number
