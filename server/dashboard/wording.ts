// How jobs, nodes and figures are put into words.

import type { Job, Outline } from "./api";
import type { Badge } from "./page";

const NAMES_KEPT = 200;

export const figure = (value: number): string =>
  value.toLocaleString("en", { maximumFractionDigits: 6 });

export const counted = (count: number, noun: string): string =>
  `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

export const percent = (share: number): string =>
  share.toLocaleString("en", { style: "percent", maximumSignificantDigits: 2 });

export function duration(seconds: number): string {
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 120) return `${Number(seconds.toFixed(1))} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}

export const nodeName = (outline: Outline, node: number): string =>
  outline.labels[node] ?? String(node + outline.labelOffset);

export function badgeOf(job: Job): Badge {
  if (job.state === "JOB_STATE_QUEUED") return ["Queued", "wait"];
  if (job.state === "JOB_STATE_RUNNING") return ["Running", "busy"];
  if (job.state === "JOB_STATE_CANCELLED") return ["Cancelled", "plain"];
  if (job.state === "JOB_STATE_FAILED") return ["Failed", "bad"];
  if (job.status === "STATUS_INFEASIBLE") return ["No tour exists", "bad"];
  if (job.status === "STATUS_NO_TOUR_FOUND") return ["No tour found", "wait"];
  return [job.status === "STATUS_OPTIMAL" ? "Optimal" : "Done", "good"];
}

// The server knows a job by its id alone. This browser remembers the files that it sent.
const fileNames = (): [string, string][] =>
  JSON.parse(localStorage.getItem("names") ?? "[]") as [string, string][];

export const jobName = (id: string): string =>
  fileNames().find(([known]) => known === id)?.[1] ?? `Job ${id.slice(0, 8)}`;

export function rememberName(id: string, name: string): void {
  localStorage.setItem("names", JSON.stringify([[id, name], ...fileNames()].slice(0, NAMES_KEPT)));
}
