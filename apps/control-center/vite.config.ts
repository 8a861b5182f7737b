import { defineConfig } from "vite";

export default defineConfig({
  // Relative paths let any static host serve it from any folder.
  base: "./",
  // It is one file on purpose: once loaded, the app needs no server.
  build: { modulePreload: false, chunkSizeWarningLimit: 1000 },
  plugins: [
    {
      name: "no-network",
      apply: "build",
      transformIndexHtml: () => [
        {
          tag: "meta",
          attrs: {
            "http-equiv": "Content-Security-Policy",
            content:
              "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:",
          },
        },
      ],
    },
  ],
});
