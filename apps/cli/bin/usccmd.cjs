#!/usr/bin/env node
require("../dist/usccmd.cjs");
