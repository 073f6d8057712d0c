// The server's HTTP API: the parts of proto/arctour/v1 that the dashboard reads, in Protobuf's JSON.

export interface Progress {
  queued?: boolean;
  jobsAhead?: number;
  cost?: number;
  lowerBound: number;
  elapsed?: string;
}

export interface Coordinates {
  x: number[];
  y: number[];
  geographic: boolean;
}

export interface Trip {
  waypoints: { longitude: number; latitude: number; distance: number; street: string }[];
  legs: { duration: number; distance: number; lastPoint: number }[];
  line?: Coordinates;
  duration: number;
  distance: number;
  attribution: string;
}

export interface Solution {
  status: string;
  tour: number[];
  path: number[];
  legCosts: number[];
  cost: number;
  lowerBound: number;
  elapsed?: string;
  obstacle?: { message: string; nodes: number[] };
  arrivals: number[];
  waits: number[];
  finish: number;
  skipped: number[];
  trip?: Trip;
}

export interface Rule {
  node: number;
  earliest?: number;
  latest?: number | "Infinity";
  service?: number;
  after: number[];
  skipCost?: number | "Infinity";
}

/** As a job's outline, it has no arcs. */
export interface Problem {
  nodeCount: number;
  tails?: number[];
  initialTour?: number[];
  labels: string[];
  labelOffset: number;
  stops?: { nodes: number[] };
  start?: number;
  end?: number;
  open: boolean;
  coordinates?: Coordinates;
  places: { name: string; latitude?: number; longitude?: number; x?: number; y?: number }[];
  attributes?: { nodes: number[]; columns: { name: string; values: string[] }[] };
  network?: string;
  uTurnCost?: number | "Infinity";
  kerb?: string;
  anyStart?: boolean;
  rules: Rule[];
  clockTimes?: boolean;
}

export interface Options {
  timeLimit?: string;
  untilSettled?: boolean;
}

export interface Request {
  problem: Problem;
  options?: Options;
}

export interface Reading extends Request {
  notes: string[];
}

export interface Network {
  name: string;
  bounds?: { west: number; south: number; east: number; north: number };
  attribution: string;
}

export interface StreetProperties {
  name: string;
  rank: number;
  oneway: boolean;
}

export interface StreetPage {
  features: { properties: StreetProperties; geometry: { coordinates: number[][] } }[];
  truncated: boolean;
}

export interface Job {
  id: string;
  state: string;
  status: string;
  stopReason: string;
  error: string;
  createTime: string;
  nodeCount: number;
  arcCount: string;
  options?: Options;
  progress?: Progress;
}

export interface JobDetails {
  job: Job;
  solution?: Solution;
  history: Progress[];
  outline?: Problem;
}

export interface JobPage {
  jobs: Job[];
  nextPageToken: string;
  storeError: string;
  load: { queuedJobs: number; runningJobs: number; workers: number; busyWorkers: number };
}

export interface JobEvent {
  progress?: Progress;
  improvement?: Solution;
  result?: Solution;
}

export class ApiError extends Error {
  constructor(
    readonly status: string,
    message: string,
  ) {
    super(message);
  }
}

/** Whether trying again may help. A broken connection is no ApiError. */
export const isPassing = (error: unknown): boolean =>
  !(error instanceof ApiError) ||
  ["UNAVAILABLE", "UNAUTHENTICATED", "CANCELLED"].includes(error.status);

export const messageOf = (error: unknown): string =>
  error instanceof ApiError ? error.message : "The server cannot be reached.";

export const hasEnded = (job: Job): boolean => !/QUEUED|RUNNING/.test(job.state);

/** Of a Duration, such as "1.5s". */
export const seconds = (duration?: string): number => parseFloat(duration ?? "0");

/** The token lasts as long as the tab. */
export const setToken = (token: string): void => sessionStorage.setItem("token", token);

function errorOf(json: string): ApiError {
  const { status, message } = JSON.parse(json) as ApiError;
  return new ApiError(status, message);
}

// Paths are relative, so a proxy may serve the dashboard under a prefix.
async function send(path: string, request: RequestInit = {}): Promise<Response> {
  const token = sessionStorage.getItem("token");
  const headers: HeadersInit = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { ...request, headers });
  if (!response.ok) throw errorOf(await response.text());
  return response;
}

const call = async <T>(path: string, request?: RequestInit): Promise<T> =>
  (await (await send(path, request)).json()) as T;

const jobPath = (id: string): string => `v1/jobs/${encodeURIComponent(id)}`;

export const listJobs = (count: number): Promise<JobPage> =>
  call(`v1/jobs?pageSize=${count}`, { signal: AbortSignal.timeout(10_000) });

export const getJob = (id: string, outline: boolean, signal: AbortSignal): Promise<JobDetails> =>
  call(`${jobPath(id)}?includeOutline=${outline}`, { signal });

export const listNetworks = async (): Promise<Network[]> =>
  (await call<{ networks: Network[] }>("v1/networks")).networks;

/** `box` is west, south, east and north. */
export const fetchStreets = (
  name: string,
  box: number[],
  signal: AbortSignal,
): Promise<StreetPage> =>
  call(`v1/networks/${encodeURIComponent(name)}/streets?bbox=${box.join()}`, { signal });

export const read = (body: FormData): Promise<Reading> => call("v1/read", { method: "POST", body });

export const submit = (request: Request): Promise<{ job: Job }> =>
  call("v1/jobs", { method: "POST", body: JSON.stringify(request) });

export const cancelJob = (id: string): Promise<unknown> =>
  call(`${jobPath(id)}/cancel`, { method: "POST" });

export const deleteJob = (id: string): Promise<unknown> => call(jobPath(id), { method: "DELETE" });

export const upload = (body: FormData): Promise<{ job: Job; notes: string[] }> =>
  call("v1/upload", { method: "POST", body });

export const fetchResult = async (id: string, format: string): Promise<Blob> =>
  (await send(`${jobPath(id)}/result/route.${format}`)).blob();

export const fetchExample = async (name: string): Promise<File> =>
  new File([await (await send(name)).blob()], name);

/** Reads Server-Sent Events with fetch, since an EventSource cannot send a token. */
export async function* watchJob(id: string, signal: AbortSignal): AsyncGenerator<JobEvent> {
  const { body } = await send(`${jobPath(id)}/watch`, { signal });
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  let failed = false;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    const lines = part.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) {
      failed ||= line === "event: error";
      if (!line.startsWith("data: ")) continue;
      if (failed) throw errorOf(line.slice(6));
      yield JSON.parse(line.slice(6)) as JobEvent;
    }
  }
}
