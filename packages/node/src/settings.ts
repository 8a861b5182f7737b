export * from "@maestro-servo/core/settings";
