import { runProgram } from "../terminal.ts";
import { usccmd } from "./usccmd.ts";

void runProgram(usccmd);
