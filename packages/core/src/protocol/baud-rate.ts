/** A UART tolerates about this much difference in rate, which is more than the board's rounding. */
const BAUD_TOLERANCE = 0.03;

/** Whether a UART that is set to `expected` can read bytes that are sent at `sent`. */
export const isSameBaudRate = (sent: number, expected: number): boolean =>
  Math.abs(sent / expected - 1) <= BAUD_TOLERANCE;
