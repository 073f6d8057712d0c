// The jobs, the queue and the workers. Its polling also tells whether the server is there.

import * as api from "./api";
import { byId, create, pause, setBadge, setText } from "./page";
import { badgeOf, counted, figure, jobName } from "./wording";

const POLL_PAUSE = 1000;
const PAGE = 50;
const LARGEST_PAGE = 1000;

export class JobList {
  private count = PAGE;
  private selected = "";
  // Rows are kept from poll to poll, so that none loses the keyboard's focus.
  private rows = new Map<string, HTMLElement>();

  constructor() {
    byId("older").onclick = () => (this.count += PAGE);
    byId("sign-in").onsubmit = () => api.setToken(byId<HTMLInputElement>("token").value.trim());
    void this.poll();
  }

  select(id: string): void {
    this.selected = id;
    for (const [rowId, row] of this.rows)
      row.firstElementChild?.setAttribute("aria-current", String(rowId === id));
  }

  private async poll(): Promise<never> {
    for (;;) {
      try {
        if (!document.hidden) this.show(await api.listJobs(this.count));
      } catch (error) {
        setText("list-error", api.messageOf(error));
        if (error instanceof api.ApiError && error.status === "UNAUTHENTICATED")
          await signIn(error.message);
        else setBadge(byId("connection"), ["Reconnecting", "wait"]);
      }
      await pause(POLL_PAUSE);
    }
  }

  private show({ jobs, load, nextPageToken, storeError }: api.JobPage): void {
    setBadge(byId("connection"), ["Connected", "good"]);
    setText("list-error", storeError);
    setText(
      "load",
      `${load.busyWorkers} of ${counted(load.workers, "worker")} busy · ${load.queuedJobs} queued`,
    );
    byId<HTMLProgressElement>("workers").value = load.busyWorkers / load.workers;
    byId("no-jobs").hidden = jobs.length > 0;
    byId("older").hidden = nextPageToken === "" || this.count >= LARGEST_PAGE;

    const rows = new Map(
      jobs.map((job) => [job.id, fill(this.rows.get(job.id) ?? newRow(job.id), job)]),
    );
    for (const [id, row] of this.rows) if (!rows.has(id)) row.remove();
    const list = byId("jobs");
    [...rows.values()].forEach((row, i) => {
      if (list.children[i] !== row) list.insertBefore(row, list.children.item(i));
    });
    this.rows = rows;
    this.select(this.selected);
  }
}

function newRow(id: string): HTMLElement {
  const link = create("a");
  link.setAttribute("href", `#${id}`);
  link.append(create("strong"), create("span", "badge"), create("span", "muted"));
  const row = create("li");
  row.append(link);
  return row;
}

function fill(row: HTMLElement, job: api.Job): HTMLElement {
  const [name, badge, facts] = row.querySelectorAll<HTMLElement>("a > *");
  const cost = job.progress?.cost;
  setText(name, jobName(job.id));
  setBadge(badge, badgeOf(job));
  const size = job.nodeCount && counted(job.nodeCount, job.arcCount === "0" ? "place" : "node");
  setText(facts, [size, cost !== undefined && `cost ${figure(cost)}`].filter(Boolean).join(" · "));
  return row;
}

function signIn(reason: string): Promise<unknown> {
  const dialog = byId<HTMLDialogElement>("sign-in");
  setBadge(byId("connection"), ["Not signed in", "bad"]);
  setText("sign-in-reason", reason);
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = resolve));
}
