export * from "@maestro-servo/core/script";
