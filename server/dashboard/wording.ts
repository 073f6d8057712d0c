// How jobs, nodes and figures are put into words.

import type { Job, Progress } from "./api";
import type { Badge } from "./page";

const NAMES_KEPT = 200;
// A route that may cost this much more than the best is not shown as a success.
export const LARGE_GAP = 0.02;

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

/** A length of time on a route, in the units that a driver would use. */
export function span(seconds: number): string {
  if (seconds < 90) return `${Math.round(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Of seconds since midnight. As on a timetable, the next day goes on from 24:00. */
export const clock = (seconds: number): string =>
  [seconds / 3600, (seconds / 60) % 60]
    .map((part) => String(Math.floor(part)).padStart(2, "0"))
    .join(":");

export const distance = (metres: number): string =>
  metres < 999.5 ? `${Math.round(metres)} m` : `${figure(Math.round(metres / 100) / 10)} km`;

/** The share of the cost that may still be saved. */
export const gapOf = ({ cost, lowerBound }: Progress): number | undefined =>
  cost ? (cost - lowerBound) / cost : cost;

export function badgeOf(job: Job): Badge {
  if (job.state === "JOB_STATE_QUEUED") return ["Queued", "wait"];
  if (job.state === "JOB_STATE_RUNNING") return ["Running", "busy"];
  if (job.state === "JOB_STATE_CANCELLED") return ["Cancelled", "plain"];
  if (job.state === "JOB_STATE_FAILED") return ["Failed", "bad"];
  if (job.status === "STATUS_INFEASIBLE") return ["No tour exists", "bad"];
  if (job.status === "STATUS_NO_TOUR_FOUND") return ["No tour found", "bad"];
  if (job.status === "STATUS_OPTIMAL") return ["Optimal", "good"];
  const gap = (job.progress && gapOf(job.progress)) ?? 1;
  if (gap === 1) return ["Not proven", "wait"];
  return gap < LARGE_GAP ? [`Within ${percent(gap)}`, "good"] : [`Gap ${percent(gap)}`, "wait"];
}

// The server knows a job by its id alone. This browser remembers the files that it sent.
const fileNames = (): [string, string][] =>
  JSON.parse(localStorage.getItem("names") ?? "[]") as [string, string][];

export const jobName = (id: string): string =>
  fileNames().find(([known]) => known === id)?.[1] ?? `Job ${id.slice(0, 8)}`;

export function rememberName(id: string, name: string): void {
  localStorage.setItem("names", JSON.stringify([[id, name], ...fileNames()].slice(0, NAMES_KEPT)));
}
