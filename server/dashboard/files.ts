// Takes dropped or chosen files, and tells by their names what each one is.

import { ApiError } from "./api";
import { byId } from "./page";

// The first match counts.
const ROLES: [field: string, name: RegExp][] = [
  ["coordinates", /\.co(\.gz)?$/i],
  ["initial-tour", /\.tour(\.gz)?$/i],
  ["file", /\.(gr|a?tsp|hcp|sop|tsptw|json|graphml|mtx)(\.gz)?$/i],
  ["rules", /rules/i],
  ["stops", /stops/i],
  ["coordinates", /coord|nodes/i],
];

export function acceptFiles(take: (files: File[]) => void): void {
  const picker = byId<HTMLInputElement>("files");
  byId("choose").onclick = () => picker.click();
  picker.onchange = () => {
    const files = [...(picker.files ?? [])];
    picker.value = ""; // So that the same file can be chosen again.
    if (files.length > 0) take(files);
  };
  document.ondragover =
    document.ondragleave =
    document.ondrop =
      (event) => {
        event.preventDefault();
        document.body.classList.toggle("dragging", event.type === "dragover");
        const files = [...(event.dataTransfer?.files ?? [])];
        if (event.type === "drop" && files.length > 0) take(files);
      };
}

/** The files, by their fields in an upload. */
export function byRole(files: File[]): Map<string, File> {
  const roles = new Map<string, File>();
  for (const file of files) {
    const field =
      (files.length > 1 && ROLES.find(([, name]) => name.test(file.name))?.[0]) || "file";
    const rival = roles.get(field);
    if (rival) {
      const advice =
        'Send one graph or table of places, and put "stops", "rules" or "coordinates" in the ' +
        "names of the other files.";
      throw new ApiError(
        "INVALID_ARGUMENT",
        `${rival.name} and ${file.name} look alike. ${advice}`,
      );
    }
    roles.set(field, file);
  }
  // With no graph, the stops are places.
  const stops = roles.get("stops");
  if (stops && !roles.has("file")) roles.set("file", stops).delete("stops");
  return roles;
}
