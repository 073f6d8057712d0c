// One job: its figures, route, itinerary and chart, kept up to date across broken connections.

import * as api from "./api";
import { CostChart } from "./chart";
import { showProgress, showRoute } from "./figures";
import { inFormTerms } from "./hints";
import { showItinerary } from "./itinerary";
import type { RouteMap } from "./map";
import { byId, pause, setBadge, setText } from "./page";
import type { PlanView } from "./plan_view";
import { coordinatesOf, noPlaces } from "./problem";
import { sceneOf } from "./scene";
import { badgeOf, counted, jobName } from "./wording";

const RETRY_PAUSE = 1000;

export class JobView {
  private readonly chart = new CostChart(byId("chart"));
  private following = new AbortController();
  private id = "";
  private outline?: api.Problem;
  private network?: api.Network;
  private firstCost?: number;

  constructor(
    private readonly map: RouteMap,
    private readonly plan: PlanView,
  ) {
    this.onClick("cancel", () => api.cancelJob(this.id));
    this.onClick("download", () => this.download());
    this.onClick("delete", async () => {
      if (!confirm("Delete this job and its tour?")) return;
      await api.deleteJob(this.id);
      location.hash = "";
    });
  }

  /** An empty id shows none. */
  open(id: string): void {
    this.following.abort();
    this.following = new AbortController();
    this.id = id;
    this.outline = this.network = this.firstCost = undefined;
    document.body.classList.toggle("missing", id !== "");
    if (id === "") return;
    setText("name", jobName(id));
    setText("notes", this.plan.notesOn(id).join("\n"));
    for (const stale of ["facts", "job-error", "obstacle", "caution"]) setText(stale, "");
    setBadge(byId("state"), ["Loading", "plain"]);
    this.map.show();
    this.map.follow();
    void this.follow(id, this.following.signal);
  }

  restyle(): void {
    this.chart.restyle();
  }

  private onClick(button: string, act: () => Promise<unknown>): void {
    byId(button).onclick = () => {
      setText("job-error", "");
      act().catch((error: unknown) => setText("job-error", api.messageOf(error)));
    };
  }

  private async follow(id: string, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        const details = await api.getJob(id, !this.outline, signal);
        const network = details.outline?.network;
        if (network) this.network = (await api.listNetworks()).find(({ name }) => name === network);
        signal.throwIfAborted();
        this.showDetails(details);
        if (api.hasEnded(details.job)) return;
        let hasResult = false;
        for await (const event of api.watchJob(id, signal)) {
          this.showEvent(details.job, event);
          hasResult = !!event.result;
        }
        if (hasResult) continue;
      } catch (error) {
        if (signal.aborted) return;
        // ABORTED is the job's own failure, which its details tell.
        if (!api.isPassing(error) && (error as api.ApiError).status !== "ABORTED") {
          setBadge(byId("state"), ["Not available", "bad"]);
          document.body.classList.add("missing");
          return setText("job-error", api.messageOf(error));
        }
      }
      setBadge(byId("state"), ["Reconnecting", "wait"]);
      await pause(RETRY_PAUSE);
    }
  }

  private showDetails({ job, solution, history, outline }: api.JobDetails): void {
    if (outline) byId<HTMLDetailsElement>("convergence").open = !outline.network;
    const problem = (this.outline ??= outline ?? noPlaces());
    this.firstCost = history.find((point) => point.cost !== undefined)?.cost;
    const size = problem.places.length
      ? counted(problem.places.length, "place") + (problem.network ? ` on ${problem.network}` : "")
      : `${counted(job.nodeCount, "node")} · ${counted(Number(job.arcCount), "arc")}`;
    setText("facts", `${size} · ${new Date(job.createTime).toLocaleString()}`);
    setText("job-error", job.error);
    document.body.classList.remove("missing");
    const ended = api.hasEnded(job);
    byId("cancel").hidden = ended;
    byId("delete").hidden = !ended;
    byId("again").hidden = !this.plan.canReopen(job.id, problem);
    byId("again").onclick = () => this.plan.reopen(job, problem);
    byId("download").hidden = byId("format").hidden =
      !ended || !solution?.tour.length || job.error !== "";
    const formats = byId<HTMLSelectElement>("format");
    const drawn = solution?.trip?.line ?? coordinatesOf(problem);
    for (const option of formats.querySelectorAll<HTMLOptionElement>("[data-needs]")) {
      option.disabled = !drawn || (option.dataset.needs === "degrees" && !drawn.geographic);
      if (option.disabled && option.selected) formats.selectedIndex = 0;
    }
    this.chart.reset(history);
    this.showProgress(job, solution ? progressOf(solution) : (job.progress ?? { lowerBound: 0 }));
    this.showSolution(job, solution);
  }

  private showEvent(job: api.Job, { progress, improvement }: api.JobEvent): void {
    const news = improvement ? progressOf(improvement) : progress;
    if (!news) return; // The result comes again with the job's details.
    job.state = news.queued ? "JOB_STATE_QUEUED" : "JOB_STATE_RUNNING";
    this.showProgress(job, news);
    if (improvement) this.showSolution(job, improvement);
  }

  private showProgress(job: api.Job, progress: api.Progress): void {
    this.firstCost ??= progress.cost;
    setBadge(byId("state"), badgeOf(job));
    showProgress(job, progress, this.firstCost);
    this.chart.add(progress);
    this.chart.draw();
  }

  private showSolution(job: api.Job, solution?: api.Solution): void {
    const problem = this.outline!;
    const scene = sceneOf(problem, solution);
    // Another replica may have solved it, on a network that this one lacks.
    const attribution = solution?.trip?.attribution;
    this.map.show(scene, this.network ?? (attribution ? { name: "", attribution } : undefined));
    showRoute(job, problem, solution);
    showItinerary(problem, solution, (node, leg) => this.map.point(node, leg));
    const hasNone = job.status === "STATUS_NO_TOUR_FOUND" && job.state === "JOB_STATE_DONE";
    const cause = hasNone ? "The search ended before it found a tour. Give it more time." : "";
    setText("obstacle", inFormTerms(solution?.obstacle?.message ?? cause));
    setText("map-note", mapNote(problem, solution, api.hasEnded(job)));
  }

  private async download(): Promise<void> {
    const format = byId<HTMLSelectElement>("format").value;
    const link = document.createElement("a");
    link.download = `route-${this.id}.${format}`;
    link.href = URL.createObjectURL(await api.fetchResult(this.id, format));
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}

function progressOf({ tour, cost, lowerBound, elapsed }: api.Solution): api.Progress {
  return { cost: tour.length > 0 ? cost : undefined, lowerBound, elapsed };
}

function mapNote(problem: api.Problem, solution: api.Solution | undefined, ended: boolean): string {
  if (solution?.obstacle?.nodes.length) return "The stops at fault are red.";
  if (!solution?.tour.length)
    return ended ? "There is no tour to show." : "Waiting for the first tour…";
  if (solution.trip) return "";
  if (!coordinatesOf(problem)) return "No coordinates: the nodes stand in the tour’s order.";
  if ((problem.stops || problem.network) && solution.path.length === 0)
    return `Straight from stop to stop.${ended ? "" : " The streets come with the result."}`;
  return "";
}
