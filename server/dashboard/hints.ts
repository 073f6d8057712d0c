// The server's hints name the command line's flags, which an upload's fields share. In a browser
// they must name the controls of the form.

import { fields } from "./options";

// What is in quotes is the user's own text. Only these flags are shown with a value.
const QUOTE_OR_FLAG = /"[^"]*"|--([a-z][a-z-]*)(?:=(\S*\d)| (arcs|matrix|places|point|comma)\b)?/g;
const STOPS = /give the stops( with --stops)?\.$/;

export function inFormTerms(message: string): string {
  const controls = fields();
  return message
    .replace(STOPS, "drop a file of stops too, or tick the option “May pass a node again”.")
    .replace(QUOTE_OR_FLAG, (whole, flag?: string, number?: string, word?: string) => {
      if (flag === "coordinates") return "a graph, in a file of their own";
      if (flag === "rules") return "a file with “rules” in its name";
      const label = controls.find(({ name }) => name === flag)?.parentElement?.firstChild;
      const value = number ?? word;
      if (!label?.textContent) return whole;
      return `the option “${label.textContent.trim()}${value ? `: ${value}` : ""}”`;
    });
}
