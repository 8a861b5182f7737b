import { input, scale } from "@maestro-servo/sketch";

const duty = scale(input(5).read(), 0, 1023, 0, 1); // warning bad-argument at `scale(input(5).read(), 0, 1023, 0, 1)`: / 100
