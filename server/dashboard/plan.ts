// A route that is being planned: the user's files, and what the server has read from them.

import * as api from "./api";
import { chooseNetwork, chosenNetwork, fillOptions, requestOf, uploadOf } from "./options";
import { covers, isOfPlaces, noPlaces } from "./problem";

// Larger files are sent as they are, since their problem as JSON would hold up the page.
const MOST_BYTES_PREVIEWED = 2 ** 21;

export interface Plan {
  name: string;
  files: Map<string, File>; // Empty once the places have been changed by hand.
  request?: api.Request; // Absent if the files have not been read.
  notes: string[];
}

export const emptyPlan = (): Plan => ({
  name: "New route",
  files: new Map(),
  request: { problem: noPlaces() },
  notes: [],
});

export const isEmpty = ({ files, request }: Plan): boolean =>
  files.size === 0 && !request?.problem.places.length;

/** Reads the plan's files. With `networks`, it also chooses among those. */
export async function readPlan(plan: Plan, networks?: api.Network[]): Promise<Plan> {
  const bytes = [...plan.files.values()].reduce((sum, file) => sum + file.size, 0);
  if (bytes > MOST_BYTES_PREVIEWED) {
    if (networks) chooseNetwork("");
    return plan;
  }
  const read = (network: string): Promise<api.Reading> => api.read(uploadOf(plan.files, network));
  const { notes, ...request } = await (networks
    ? readOnBest(networks, read)
    : read(chosenNetwork()));
  // The form was sent with the files, so this differs from it only where a file says more.
  if (request.problem.places.length > 0) fillOptions(request);
  else chooseNetwork("");
  return { ...plan, request, notes };
}

async function readOnBest(
  networks: api.Network[],
  read: (network: string) => Promise<api.Reading>,
): Promise<api.Reading> {
  const chosen = chosenNetwork();
  let plain: api.Reading;
  try {
    plain = await read("");
  } catch (error) {
    // A list of nodes can be read only on a network.
    if (chosen === "" || api.isPassing(error)) throw error;
    return read(chosen).catch(() => Promise.reject(error as Error));
  }
  const { problem } = plain;
  if (problem.network || problem.places.length === 0) return plain;
  const fitting = networks.filter((network) => covers(network, problem));
  const best = fitting.find(({ name }) => name === chosen) ?? fitting[0];
  if (best) return read(best.name);
  if (networks.length > 0)
    plain.notes.unshift(
      "None of this server’s maps covers these places, so legs are straight lines.",
    );
  return plain;
}

/** Submits it as a job. The notes are those that the user has not yet seen. */
export async function submitPlan(plan: Plan): Promise<{ job: api.Job; notes: string[] }> {
  if (isOfPlaces(plan.request?.problem))
    return { ...(await api.submit(requestOf(plan.request!))), notes: [] };
  return api.upload(uploadOf(plan.files, chosenNetwork()));
}
