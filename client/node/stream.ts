// Streams a solve from an arctour server. Ctrl-C cancels it, and keeps the best tour so far.
//
//   npm ci && npm run generate && node stream.ts localhost:50051 ../../examples/request.json

import { readFile } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { fromJsonString } from "@bufbuild/protobuf";
import { Code, ConnectError, createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";
import { SolverService, Status, StreamRequestSchema } from "./gen/arctour/v1/solver_pb.js";
import type { Solution, StreamRequest } from "./gen/arctour/v1/solver_pb.js";

const [target, file] = process.argv.slice(2);
if (!target || !file) throw new Error("usage: node stream.ts HOST:PORT REQUEST.json");

// A backend makes one client, and shares it. This transport has no 4 MiB limit on messages.
const client = createClient(
  SolverService,
  createGrpcTransport({ baseUrl: `http://${target}`, pingIntervalMs: 30_000 }), // For TLS: https.
);
const token = process.env.ARCTOUR_TOKEN;
const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};

/** Returns the result or, once `signal` is aborted, the best tour so far. */
async function solve(request: StreamRequest, signal: AbortSignal): Promise<Solution> {
  let best: Solution | undefined;
  for (let attempt = 1; ; attempt++) {
    try {
      let result: Solution | undefined;
      for await (const { event } of client.stream(request, { headers, signal })) {
        if (event.case === "result") result = event.value;
        if (event.case === "improvement") {
          best = event.value;
          console.log("improved:", best.cost);
        }
      }
      if (result) return result;
      throw new Error("the stream ended with no result");
    } catch (error) {
      if (signal.aborted && best) return best;
      // Only a busy or absent server is worth a retry, which goes on from the best tour.
      if (ConnectError.from(error).code !== Code.Unavailable || attempt === 5) throw error;
      if (best && request.problem) request.problem.initialTour = best.tour;
      await sleep(100 * 2 ** attempt);
    }
  }
}

const cancel = new AbortController();
process.once("SIGINT", () => cancel.abort());
const request = fromJsonString(StreamRequestSchema, await readFile(file, "utf8"));
const solution = await solve(request, cancel.signal);
if (solution.tour.length === 0) {
  throw new Error(`${Status[solution.status]} ${solution.obstacle?.message ?? ""}`);
}
console.log("cost:", solution.cost);
console.log("tour:", JSON.stringify(solution.tour));
