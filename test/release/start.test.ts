import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../../scripts/npm.js";

async function freePort() {
  const probe = createServer().listen(0, "localhost");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

test("without Excel, the start script serves the demo on PORT", async () => {
  const port = await freePort();
  // Elsewhere there may be an Excel, which a test must not open.
  const flags = process.platform === "linux" ? [] : ["--demo"];
  const server = spawn(process.execPath, ["scripts/start.js", ...flags], {
    cwd: ROOT,
    env: { ...process.env, PORT: String(port) },
  });
  onTestFinished(() => void server.kill());
  let output = "";
  await new Promise((resolve, reject) => {
    server.stdout.on("data", (text) => (output += text).includes("Ctrl+C") && resolve());
    server.stderr.on("data", (text) => (output += text));
    server.on("exit", () => reject(new Error(output)));
  });

  expect(output).toContain(`The demo is at http://localhost:${port}.`);
  const served = async (name) => (await fetch(`http://localhost:${port}/${name}`)).text();
  expect(await served("")).toContain("demo.js");
  expect(await served("demo.js")).toContain("demoWorkbook");
  expect(JSON.parse(await served("functions.json")).functions[0].id).toBe("PRICE");
}, 180_000);
