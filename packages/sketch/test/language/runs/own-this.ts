// Every function but an arrow function has its own `this`.
import { servo } from "@maestro-servo/sketch";

class Door {
  us = 1100;
  get = function () {
    return this.us;
  };
  lend() {
    function width() {
      return this.us;
    }
    return { us: 1200, width, get: this.get };
  }
}

const other = new Door().lend();
servo(0).set(other.width());
servo(0).set(other.get());
