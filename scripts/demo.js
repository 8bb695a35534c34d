import { once } from "node:events";
import { createServer } from "node:net";
import { startServer } from "./server.js";

/** The development server would die of a taken port with a stack trace. */
async function requireFree(port) {
  const probe = createServer().listen(port, "localhost");
  await once(probe, "listening").catch(({ code }) => {
    throw new Error(`Port ${port} cannot be used (${code}). Set PORT to another, such as ${port + 1}.`);
  });
  await once(probe.close(), "close");
}

export async function serveDemo() {
  const port = Number(process.env.PORT || 3000);
  await requireFree(port);
  console.log("Building the demo…");
  await startServer(port);
  console.log(`The demo is at http://localhost:${port}. Press Ctrl+C to stop.`);
}
