/** Hues far enough apart that neighbours differ, at a lightness that shows on both themes. */
export const colorOf = (channel: number): string =>
  `oklch(0.66 0.135 ${(252 + channel * 137.5) % 360})`;
