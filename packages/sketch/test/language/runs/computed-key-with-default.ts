// A computed key in a pattern is evaluated once.
import { servo } from "@maestro-servo/sketch";

let next = 0;
const { [next++]: us = 1000 } = { 0: 1100, 1: 1200 };
servo(0).set(us + next);
