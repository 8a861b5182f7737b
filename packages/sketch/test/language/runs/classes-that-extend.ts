// Inheritance, static and private members, getters and setters, and `bind`.
import { all, type Servo, servo, sleep } from "@maestro-servo/sketch";

abstract class Valve {
  static readonly SHUT = 1000;
  static readonly OPEN = Valve.SHUT + 800;
  static count = 0;
  #flow = 0;
  protected readonly motor: Servo;

  constructor(channel: number) {
    this.motor = servo(channel);
    this.rest();
    Valve.count++;
  }

  static at(channel: number) {
    return new Pinch(channel, 5);
  }

  abstract rest(): void;

  get flow() {
    return this.#flow;
  }

  set flow(percent: number) {
    this.#flow = Math.min(percent, 100);
    this.motor.set(Valve.SHUT + this.#flow);
  }

  async pulse() {
    this.flow += 60;
    await sleep(100);
  }
}

class Pinch extends Valve {
  #flow = 7; // This is not the parent's field of the same name.

  constructor(
    channel: number,
    private readonly extra: number,
  ) {
    super(channel);
  }

  rest() {
    this.motor.set(Pinch.OPEN);
  }

  override async pulse() {
    await super.pulse();
    await sleep(200);
    this.motor.set(1000 + this.flow + this.#flow + this.extra);
  }
}

class Plain extends Valve {
  rest() {
    this.motor.off();
  }
}

const valves = [Valve.at(0), new Plain(1)];
await all(valves[0].pulse.bind(valves[0]), valves[1].pulse.bind(valves[1]));
for (const valve of valves) {
  servo(2).set(1000 + (valve.flow = 150) + Valve.count);
  servo(2).set(valve instanceof Pinch ? 1100 : 1200);
  servo(2).set(1000 + Object.keys(valve).length);
}
