// Planning a route: drop files or click to add stops, review the options, and solve.

import * as api from "./api";
import { acceptFiles, byRole } from "./files";
import { inFormTerms } from "./hints";
import { describeRule } from "./itinerary";
import type { RouteMap } from "./map";
import * as form from "./options";
import { byId, create, pause, setText } from "./page";
import { emptyPlan, isEmpty, type Plan, readPlan, submitPlan } from "./plan";
import {
  addressesOf,
  isOfPlaces,
  nodeName,
  rulesByNode,
  startOf,
  withoutPlace,
  withPlace,
  withStart,
} from "./problem";
import { fillRows, stopCell } from "./rows";
import { sceneOfPlan } from "./scene";
import { counted, jobName, rememberName } from "./wording";

const RETRY_PAUSE = 500;
const PLACES_EXAMPLE = ["addresses.csv"];
const GRAPH_EXAMPLE = ["town.gr", "town.co", "town.stops"];

export class PlanView {
  private plan = emptyPlan();
  private networks: api.Network[] = [];
  private onView = false;
  // Reading and solving wait their turn, so that Solve always sees the options' effect.
  private work = Promise.resolve();
  private readonly solved = new Map<string, Plan>();

  /** `go` shows a job, or this view for an empty id. */
  constructor(
    private readonly map: RouteMap,
    private readonly go: (id: string) => void,
  ) {
    const options = byId<HTMLFormElement>("options");
    acceptFiles((files) => this.queue("Reading…", () => this.take(files)));
    byId("example").onclick = () => this.queue("Sending…", () => this.solveExample());
    byId("clear").onclick = byId("pick").onclick = () => this.begin(emptyPlan());
    byId("solve").onclick = () => {
      if (options.reportValidity()) this.queue("Sending…", () => this.solve());
    };
    options.onsubmit = (event) => event.preventDefault();
    options.onchange = ({ target }) => this.optionChanged(target as HTMLElement);
    this.work = this.loadNetworks();
  }

  setOnView(onView: boolean): void {
    this.onView = onView;
    this.map.onPick = onView ? (latitude, longitude) => this.add(latitude, longitude) : undefined;
    if (onView) this.map.follow();
    this.show();
  }

  notesOn(id: string): string[] {
    return this.solved.get(id)?.notes ?? [];
  }

  /** The server does not give a graph's arcs back, so that needs the files that this tab sent. */
  canReopen(id: string, outline: api.Problem): boolean {
    return isOfPlaces(outline) || this.solved.has(id);
  }

  reopen(job: api.Job, outline: api.Problem): void {
    const request = { problem: outline, options: job.options };
    form.fillOptions(request);
    const ofPlaces = { ...emptyPlan(), name: jobName(job.id), request };
    this.begin(isOfPlaces(outline) ? ofPlaces : this.solved.get(job.id)!);
  }

  private async loadNetworks(): Promise<void> {
    for (;;) {
      try {
        this.networks = await api.listNetworks();
        break;
      } catch (error) {
        if (!api.isPassing(error)) return;
        await pause(RETRY_PAUSE);
      }
    }
    form.offerNetworks(this.networks.map(({ name }) => name));
    byId("pick").hidden = !this.networks.some(({ bounds }) => bounds);
    if (isEmpty(this.plan)) this.chooseAMap();
    this.show();
  }

  private chooseAMap(): void {
    const maps = this.networks.filter(({ bounds }) => bounds).map(({ name }) => name);
    if (!maps.includes(form.chosenNetwork())) form.chooseNetwork(maps[0] ?? "");
  }

  private begin(plan: Plan): void {
    this.plan = plan;
    if (isEmpty(plan)) {
      form.resetFileOptions();
      this.chooseAMap();
    }
    setText("plan-error", "");
    this.go("");
  }

  private queue(status: string, task: () => Promise<void>): void {
    this.work = this.work.then(async () => {
      setText("plan-error", "");
      setText("plan-facts", status);
      try {
        await task();
      } catch (error) {
        const message = api.messageOf(error);
        const hint = inFormTerms(message);
        if (hint !== message) byId<HTMLDetailsElement>("reading").open = true;
        setText("plan-error", hint);
        this.go("");
      }
      this.show();
    });
  }

  private async take(files: File[]): Promise<void> {
    const roles = byRole(files);
    const { name } = roles.get("file") ?? files[0];
    if (!isEmpty(this.plan) && name !== this.plan.name) form.resetFileOptions();
    this.plan = { name, files: roles, notes: [] };
    this.plan = await readPlan(this.plan, this.networks);
    this.go("");
  }

  private optionChanged(control: HTMLElement): void {
    if (control.id === "network") this.map.follow();
    const changesReading =
      control.id === "network" || !!control.closest("#reading, [data-for=graph]");
    if (!changesReading || this.plan.files.size === 0) return this.show();
    this.queue("Reading…", async () => {
      const choose = !this.plan.request && control.id !== "network";
      this.plan = { ...this.plan, request: undefined, notes: [] };
      this.plan = await readPlan(this.plan, choose ? this.networks : undefined);
    });
  }

  private async solveExample(): Promise<void> {
    const take = async (names: string[]): Promise<void> =>
      this.take(await Promise.all(names.map(api.fetchExample)));
    byId<HTMLFormElement>("options").reset();
    // The addresses need the example town's map, and the graph brings its own streets.
    if (this.networks.length > 0) await take(PLACES_EXAMPLE);
    if (form.chosenNetwork() === "") await take(GRAPH_EXAMPLE);
    await this.solve();
  }

  private async solve(): Promise<void> {
    const plan = this.plan;
    const { job, notes } = await submitPlan(plan);
    rememberName(job.id, plan.name);
    this.solved.set(job.id, { ...plan, notes: notes.map(inFormTerms) });
    this.go(job.id);
  }

  private add(latitude: number, longitude: number): void {
    if (this.takesClicks()) this.change((problem) => withPlace(problem, latitude, longitude));
  }

  private takesClicks(): boolean {
    if (!isOfPlaces(this.plan.request?.problem)) return false;
    const { places } = this.plan.request!.problem;
    return !!this.network()?.bounds || places.some((place) => place.latitude !== undefined);
  }

  private change(edit: (problem: api.Problem) => api.Problem): void {
    const request = this.plan.request!;
    const problem = edit(request.problem);
    this.plan = { ...this.plan, files: new Map(), request: { ...request, problem } };
    setText("plan-error", "");
    this.map.stay();
    this.show();
  }

  private network(): api.Network | undefined {
    return this.networks.find(({ name }) => name === form.chosenNetwork());
  }

  private show(): void {
    if (!this.onView) return;
    const { name, files, request, notes } = this.plan;
    const problem = request?.problem;
    const isBlank = isEmpty(this.plan);
    const ofPlaces = isOfPlaces(problem);
    setText("plan-name", name);
    setText("plan-facts", isBlank ? "No stops yet" : factsOf(this.plan));
    setText("plan-notes", notes.map(inFormTerms).join("\n"));
    byId<HTMLButtonElement>("solve").disabled = byId("clear").hidden = isBlank;
    byId("welcome").hidden = !isBlank || this.takesClicks();
    byId("reading").hidden = files.size === 0;
    byId("stop-list").hidden = !ofPlaces || isBlank;
    form.showOptionsFor(isBlank ? "nothing" : !problem ? "unread" : ofPlaces ? "places" : "graph");

    const scene = problem && sceneOfPlan(problem, !!this.network()?.bounds);
    this.map.show(scene, this.network());
    const unseen = scene || isBlank ? "" : "Press Solve to see the route.";
    setText("map-note", this.takesClicks() ? "Click the map to add a stop." : unseen);
    if (problem && ofPlaces) this.listStops(problem);
  }

  private listStops(problem: api.Problem): void {
    const [rules, addresses] = [rulesByNode(problem), addressesOf(problem)];
    setText("stops-title", counted(problem.places.length, "stop"));
    fillRows(byId("stops"), [], problem.places.length, (node) => {
      const name = nodeName(problem, node);
      const action = (text: string, label: string, edit: typeof withoutPlace): HTMLElement => {
        const button = create("button", "quiet", text);
        button.setAttribute("aria-label", label);
        button.onclick = () => this.change((now) => edit(now, node));
        return button;
      };
      const actions = create("td", "figure");
      actions.append(
        node === startOf(problem)
          ? create("span", "badge", "Start")
          : action("Start here", `Start at ${name}`, withStart),
        action("✕", `Remove ${name}`, withoutPlace),
      );
      const details = [addresses.get(node), describeRule(problem, rules.get(node))];
      return [stopCell(name, details, () => this.map.point(node)), actions];
    });
  }
}

function factsOf({ files, request }: Plan): string {
  if (!request) return counted(files.size, "file");
  const { problem } = request;
  const facts = problem.places.length
    ? [counted(problem.places.length, "place")]
    : [counted(problem.nodeCount, "node"), counted(problem.tails?.length ?? 0, "arc")];
  if (problem.stops?.nodes.length) facts.push(counted(problem.stops.nodes.length, "stop"));
  if (problem.rules.length) facts.push(`rules for ${counted(rulesByNode(problem).size, "stop")}`);
  return `${facts.join(" · ")}. Review the options, and press Solve.`;
}
