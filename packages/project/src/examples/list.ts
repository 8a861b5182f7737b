// The example projects, as a menu lists them. projects.ts builds them, and is loaded only when needed.

export const EXAMPLES = [
  {
    id: "skull",
    title: "Talking skull",
    description: "A motion sensor makes it speak, with its jaw in time. It looks about meanwhile.",
  },
  {
    id: "helmet",
    title: "Helmet",
    description: "One button opens and shuts the faceplate, on two servos.",
  },
  {
    id: "turnouts",
    title: "Four turnouts",
    description: "Each switch slowly throws its own turnout on a model railway.",
  },
  {
    id: "droid",
    title: "Droid",
    description: "An Arduino asks for moves and beeps by number.",
  },
] as const;

export type ExampleId = (typeof EXAMPLES)[number]["id"];
