// The stops in their order, each with the leg that leads to it. With rules, also their times and
// what was skipped. With no tour, the stops at fault.

import type { Problem, Rule, Solution } from "./api";
import { byId, create, setText } from "./page";
import { addressesOf, isOpen, nodeName, rulesByNode } from "./problem";
import { fillRows, stopCell } from "./rows";
import { clock, counted, distance, figure, span } from "./wording";

// A place that is moved by more metres than this to reach a street may be the wrong place.
export const NOTABLE_MOVE = 100;

/** Unless the rules used clock times, the unit of time is the user’s own. */
export const timeSpan = (problem: Problem, time: number): string =>
  problem.clockTimes ? span(time) : figure(time);

export const timeOfDay = (problem: Problem, time: number): string =>
  problem.clockTimes ? clock(time) : figure(time);

export function describeRule(problem: Problem, rule?: Rule): string {
  if (!rule) return "";
  const [from, until] = [rule.earliest, rule.latest].map((time) =>
    typeof time === "number" ? timeOfDay(problem, time) : "",
  );
  const after = rule.after.map((node) => nodeName(problem, node));
  return [
    from && until ? `${from}–${until}` : from ? `from ${from}` : until && `by ${until}`,
    rule.service ? `takes ${timeSpan(problem, rule.service)}` : "",
    after.length > 3 ? `after ${after.length} others` : after[0] && `after ${after.join(", ")}`,
    typeof rule.skipCost === "number" ? `skip cost ${figure(rule.skipCost)}` : "",
  ]
    .filter(Boolean)
    .join(" · ");
}

/** `find` shows a node on the map, and the leg to it, if any. */
export function showItinerary(
  problem: Problem,
  solution: Solution | undefined,
  find: (node: number, leg?: number) => void,
): void {
  const [rules, addresses] = [rulesByNode(problem), addressesOf(problem)];
  const table = byId("itinerary");
  const stop = (node: number, leg?: number): HTMLElement => {
    const waypoint = solution?.trip?.waypoints[node];
    const moved = waypoint && waypoint.distance > NOTABLE_MOVE;
    const name = nodeName(problem, node);
    const street = waypoint?.street && !name.includes(waypoint.street) ? waypoint.street : "";
    const details = [
      addresses.get(node) || street,
      moved ? `${distance(waypoint.distance)} from the street` : "",
      describeRule(problem, rules.get(node)),
    ];
    return stopCell(name, details, () => find(node, leg));
  };

  if (!solution?.tour.length) {
    const faults = solution?.obstacle?.nodes ?? [];
    setText("itinerary-title", faults.length > 0 ? "At fault" : "No itinerary");
    return fillRows(table, [], faults.length, (row) => [number("!", "bad"), stop(faults[row])]);
  }

  const { tour, skipped, arrivals, waits, finish } = solution;
  const hasReturn = !isOpen(problem) && tour.length > 1;
  const hasTimes = problem.rules.some(
    (rule) => (rule.earliest ?? rule.latest ?? rule.service) !== undefined,
  );
  const titles = ["", "Stop", "Leg", ...(hasTimes ? ["Arrival", "Wait", "Slack"] : [])];
  const times = (position: number): string[] => {
    const isReturn = position === tour.length;
    const arrival = isReturn ? finish : arrivals[position];
    // The start's `latest` is for the return.
    const latest = rules.get(tour[position % tour.length])?.latest;
    const hasSlack = typeof latest === "number" && !(hasReturn && position === 0);
    return [
      timeOfDay(problem, arrival),
      waits[position] > 0 ? timeSpan(problem, waits[position]) : "",
      hasSlack ? timeSpan(problem, latest - arrival) : "",
    ];
  };
  const served = (position: number): HTMLElement[] => {
    const isReturn = position === tour.length;
    const leg = position > 0 ? position - 1 : undefined;
    const cells = [legText(solution, position - 1), ...(hasTimes ? times(position) : [])];
    return [
      number(isReturn ? "↩" : String(position + 1), position === 0 || isReturn ? "start" : ""),
      isReturn
        ? stopCell(`Back at ${nodeName(problem, tour[0])}`, [], () => find(tour[0], leg))
        : stop(tour[position], leg),
      ...cells.map((text) => create("td", "figure", text)),
    ];
  };
  const left = (node: number): HTMLElement[] => {
    const verdict = create("td", "figure skipped", "Skipped");
    verdict.setAttribute("colspan", String(titles.length - 2));
    return [number("–", "wait"), stop(node), verdict];
  };

  const count = tour.length + Number(hasReturn);
  const noun = problem.stops || problem.places.length > 0 ? "stop" : "node";
  const rest = skipped.length > 0 ? `, ${figure(skipped.length)} skipped` : "";
  setText("itinerary-title", `Itinerary · ${counted(tour.length, noun)}${rest}`);
  fillRows(table, titles, count + skipped.length, (row) =>
    row < count ? served(row) : left(skipped[row - count]),
  );
}

function legText({ trip, legCosts }: Solution, leg: number): string {
  const along = trip?.legs[leg];
  if (along && along.duration > 0) return `${span(along.duration)}\n${distance(along.distance)}`;
  return along ? distance(along.distance) : leg in legCosts ? figure(legCosts[leg]) : "";
}

function number(text: string, tone: string): HTMLElement {
  const cell = create("td");
  cell.append(create("span", `number ${tone}`, text));
  return cell;
}
