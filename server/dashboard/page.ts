// Reaching the page's elements. Text only ever goes in as textContent, so a label stays text.

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T =>
  document.getElementById(id) as T;

/** Leaves equal text alone, so that a screen reader does not repeat it and a selection lasts. */
export function setText(target: string | Element, text: string): void {
  const element = typeof target === "string" ? byId(target) : target;
  if (element.textContent !== text) element.textContent = text;
}

export type Badge = [text: string, tone: "good" | "bad" | "wait" | "busy" | "plain"];

export function setBadge(element: HTMLElement, [text, tone]: Badge): void {
  setText(element, text);
  element.dataset.tone = tone;
}

export function create(tag: string, className = "", text = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** A variable of dashboard.css, in the present theme. */
export const themed = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));
