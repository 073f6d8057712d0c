// The dashboard. The address's fragment is the id of the job on view, so a job can be linked to.

import { JobList } from "./job_list";
import { JobView } from "./job_view";
import { offerNewJobs } from "./new_job";
import { byId } from "./page";

const list = new JobList();
const view = new JobView();
const notesByJob = new Map<string, string[]>();
const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function showJob(): void {
  const id = location.hash.slice(1);
  list.select(id);
  view.open(id, notesByJob.get(id) ?? []);
  scrollTo(0, 0);
}

function applyTheme(): void {
  document.documentElement.dataset.theme =
    localStorage.getItem("theme") ?? (darkSystem.matches ? "dark" : "light");
  view.restyle();
}

offerNewJobs((id, notes) => {
  notesByJob.set(id, notes);
  location.hash = id;
});
byId("theme").onclick = () => {
  localStorage.setItem(
    "theme",
    document.documentElement.dataset.theme === "dark" ? "light" : "dark",
  );
  applyTheme();
};
darkSystem.onchange = applyTheme;
window.onhashchange = showJob;
applyTheme();
showJob();
