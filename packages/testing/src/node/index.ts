export { type Pty, type PtyOptions, servePty } from "./serve.ts";
