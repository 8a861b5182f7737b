/** Hues far enough apart that neighbours differ, at a lightness that shows on both themes. */
export const colorOf = (channel: number): string => `hsl(${(210 + channel * 137.5) % 360} 62% 50%)`;
