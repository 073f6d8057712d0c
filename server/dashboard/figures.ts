// The figures above a job's map, and the cautions that go with them.

import * as api from "./api";
import { NOTABLE_MOVE, timeOfDay, timeSpan } from "./itinerary";
import { byId, setText } from "./page";
import { nodeName } from "./problem";
import { counted, distance, duration, figure, gapOf, LARGE_GAP, percent, span } from "./wording";

const MOST_NAMED = 5;

export function showProgress(job: api.Job, progress: api.Progress, firstCost?: number): void {
  const { cost, lowerBound } = progress;
  const saved = cost !== undefined && firstCost ? 1 - cost / firstCost : 0;
  const found = saved > 0 ? `${percent(saved)} below the first tour` : "the best tour found";
  show("cost", cost === undefined ? "–" : figure(cost), cost === undefined ? "no tour" : found);

  const gap = gapOf(progress);
  const bound = lowerBound > 0 ? `no tour is below ${figure(lowerBound)}` : "no lower bound";
  const proof = job.status === "STATUS_OPTIMAL" ? "proven optimal" : bound;
  show("gap", gap === undefined ? "–" : percent(gap), gap === undefined ? "" : proof);
  byId("gap").classList.toggle("wait", gap !== undefined && gap >= LARGE_GAP);
  show("time", duration(api.seconds(progress.elapsed)), timeNote(job, progress));
}

export function showRoute(job: api.Job, problem: api.Problem, solution?: api.Solution): void {
  const route = solution?.tour.length ? solution : undefined;
  const trip = route?.trip;
  show("travel", trip ? span(trip.duration) : "", trip ? distance(trip.distance) : "");
  const waiting = route?.waits.reduce((sum, wait) => sum + wait, 0);
  show(
    "finish",
    route?.arrivals.length ? timeOfDay(problem, route.finish) : "",
    waiting ? `after waiting ${timeSpan(problem, waiting)}` : "with no waiting",
  );
  setText("caution", route && api.hasEnded(job) ? cautions(job, problem, route).join("\n") : "");
}

/** A figure with no value is hidden. */
function show(id: string, value: string, note: string): void {
  setText(id, value);
  setText(`${id}-note`, note);
  byId(id).parentElement!.hidden = value === "";
}

function cautions(job: api.Job, problem: api.Problem, route: api.Solution): string[] {
  const names = (nodes: number[]): string => {
    const named = nodes.slice(0, MOST_NAMED).map((node) => nodeName(problem, node));
    const rest = nodes.length - named.length;
    return named.join(", ") + (rest > 0 ? ` and ${figure(rest)} more` : "");
  };
  const gap = gapOf(route) ?? 0;
  const saving = gap < 1 ? `up to ${percent(gap)}` : "much";
  const moved = route.tour.filter(
    (node) => (route.trip?.waypoints[node].distance ?? 0) > NOTABLE_MOVE,
  );
  return [
    gap >= LARGE_GAP &&
      `This route is not proven best: one that costs ${saving} less may exist. ` +
        (job.stopReason === "STOP_REASON_SETTLED"
          ? "For a longer search, untick “Stop once the route has settled”."
          : "A longer search may find it, or close the gap."),
    route.skipped.length > 0 && `Skipped: ${names(route.skipped)}.`,
    moved.length > 0 && `More than ${NOTABLE_MOVE} m from a street: ${names(moved)}.`,
  ].filter((caution) => caution !== false);
}

function timeNote(job: api.Job, progress: api.Progress): string {
  if (job.state === "JOB_STATE_QUEUED") return `${counted(progress.jobsAhead ?? 0, "job")} ahead`;
  if (job.stopReason !== "STOP_REASON_UNSPECIFIED") {
    return `ended: ${job.stopReason.replace("STOP_REASON_", "").replace("_", " ").toLowerCase()}`;
  }
  return job.options?.timeLimit
    ? `of at most ${duration(api.seconds(job.options.timeLimit))}`
    : "since a worker took it";
}
