// The dashboard. The address's fragment is the id of the job on view, so a job can be linked to.
// With none, the page shows the route that is being planned.

import { JobList } from "./job_list";
import { JobView } from "./job_view";
import { RouteMap } from "./map";
import { byId } from "./page";
import { PlanView } from "./plan_view";

const map = new RouteMap(byId("map"));
const list = new JobList();
const plan = new PlanView(map, go);
const view = new JobView(map, plan);
const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function go(id: string): void {
  if (location.hash.slice(1) !== id) history.pushState(null, "", `#${id}`);
  show();
}

function show(): void {
  const id = location.hash.slice(1);
  document.body.dataset.view = id === "" ? "plan" : "job";
  list.select(id);
  view.open(id);
  plan.setOnView(id === "");
  scrollTo(0, 0);
}

function applyTheme(): void {
  document.documentElement.dataset.theme =
    localStorage.getItem("theme") ?? (darkSystem.matches ? "dark" : "light");
  view.restyle();
  map.redraw();
}

byId("theme").onclick = () => {
  localStorage.setItem(
    "theme",
    document.documentElement.dataset.theme === "dark" ? "light" : "dark",
  );
  applyTheme();
};
darkSystem.onchange = applyTheme;
window.onhashchange = show;
applyTheme();
show();
