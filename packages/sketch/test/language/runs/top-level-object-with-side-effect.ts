// The constructor acts, so a host's call cannot make the object again. Its fields still get their values.
import { servo } from "@maestro-servo/sketch";

class Door {
  us = 1200;
  constructor() {
    servo(0).off();
  }
}

const door = new Door();
function nudge() {
  servo(0).set((door.us += 10));
}
nudge();
nudge();
