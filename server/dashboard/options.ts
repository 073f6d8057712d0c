// The form of options: what it adds to an upload or a request, and what it takes from one.

import type { Options, Problem, Request } from "./api";
import { seconds } from "./api";
import { byId } from "./page";
import { isOpen, startOf } from "./problem";

const input = (id: string): HTMLInputElement => byId(id);

/** The controls that are sent as fields of their own names. */
export const fields = (): (HTMLInputElement | HTMLSelectElement)[] => [
  ...byId("options").querySelectorAll<HTMLInputElement | HTMLSelectElement>("[name]"),
];

export const chosenNetwork = (): string => input("network").value;

export function chooseNetwork(name: string): void {
  const select = byId<HTMLSelectElement>("network");
  // A job may name one that this replica lacks. Straight lines must not quietly take its place.
  offerNetworks([name]);
  select.value = name;
}

export function offerNetworks(names: string[]): void {
  const select = byId<HTMLSelectElement>("network");
  const offered = new Set([...select.options].map((option) => option.value));
  for (const name of names) if (!offered.has(name)) select.add(new Option(name, name));
}

/** Shows only the options that apply. */
export function showOptionsFor(kind: "nothing" | "unread" | "places" | "graph"): void {
  const applies: Record<string, boolean> = {
    places: kind !== "graph" && byId<HTMLSelectElement>("network").length > 1,
    network: kind !== "graph" && chosenNetwork() !== "",
    graph: kind === "nothing" ? chosenNetwork() === "" : kind !== "places",
  };
  for (const label of byId("options").querySelectorAll<HTMLElement>("[data-for]"))
    label.hidden = !applies[label.dataset.for!];
}

/** What was chosen for reading one file must not change how the next is read. */
export function resetFileOptions(): void {
  const controls = "#reading [name], [data-for=graph] input";
  for (const control of byId("options").querySelectorAll<HTMLInputElement>(controls)) {
    if (control.type === "checkbox") control.checked = false;
    else control.value = "";
  }
}

export function uploadOf(files: Map<string, File>, network: string): FormData {
  const form = new FormData();
  for (const [field, file] of files) form.set(field, file);
  for (const field of fields()) {
    const isSwitch = field instanceof HTMLInputElement && field.type === "checkbox";
    const value = isSwitch ? field.checked && "true" : field.value.trim();
    const unwanted = field.parentElement!.dataset.for === (network ? "graph" : "network");
    if (value && !unwanted && field.name !== "network") form.set(field.name, value);
  }
  if (network) form.set("network", network);
  else if (input("revisit").checked && !form.has("stops")) form.set("stops", "all");
  form.set("options", JSON.stringify(searchOptions()));
  return form;
}

/** For a problem of places. */
export function requestOf({ problem, options }: Request): Request {
  const network = chosenNetwork();
  const [kerb, uTurn] = ["kerb", "u-turn-cost"].map((id) => network && input(id).value.trim());
  const route: Partial<Problem> = {
    network,
    kerb: `KERB_${kerb.toUpperCase() || "UNSPECIFIED"}`,
    uTurnCost: uTurn === "inf" ? "Infinity" : Number(uTurn),
    open: input("open").checked,
  };
  if (route.open) route.start = startOf(problem);
  else Object.assign(route, { end: undefined, anyStart: false });
  return {
    problem: { ...problem, ...route },
    options: { ...options, timeLimit: undefined, ...searchOptions() },
  };
}

/** Sets the controls that `requestOf` reads. */
export function fillOptions({ problem, options }: Request): void {
  chooseNetwork(problem.network ?? "");
  input("kerb").value = /LEFT|RIGHT/.exec(problem.kerb ?? "")?.[0].toLowerCase() ?? "";
  input("u-turn-cost").value = String(problem.uTurnCost || "").replace("Infinity", "inf");
  input("open").checked = isOpen(problem);
  input("time-limit").value = options?.timeLimit ? String(seconds(options.timeLimit)) : "";
  input("settle").checked = options?.untilSettled ?? false;
}

function searchOptions(): Options {
  const limit = input("time-limit").valueAsNumber;
  const options: Options = { untilSettled: input("settle").checked };
  if (!isNaN(limit)) options.timeLimit = `${limit.toFixed(3)}s`;
  return options;
}
