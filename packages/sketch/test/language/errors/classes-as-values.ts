import { led } from "@maestro-servo/sketch";

class Door {
  get width() {
    return 1;
  }
  filter() {
    return [1];
  }
  open() {
    [1].forEach(function () {
      led(this.width); // error used-too-early at `this`: must be an arrow function
    });
  }
}

const door = new Door();
door.open();
led(door.constructor === Door); // error unknown-name at `constructor`: instanceof
led(Door.name === "Door"); // error unknown-name at `name`: a field that names it
led(Object.keys(Door).length); // error unsupported at `Door`: Name each property
led(door.filter().length); // error unsupported at `filter`: in a "const"
led(door.open.bind(door) === door.open); // error type at `door.open.bind(door) === door.open`: cannot tell
const { width = 2 } = door; // error unsupported at `width = 2`: ?? value
