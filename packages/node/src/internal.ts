// Shared with this project's other packages. Any release may change or remove these exports.

export { writeFileAtomic } from "./store-write.ts";
