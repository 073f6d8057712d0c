// Tables of stops, which may be far too long to show at once.

import { create } from "./page";
import { figure } from "./wording";

const PAGE = 300;

/** `cellsOf` gives the cells of one row. */
export function fillRows(
  table: HTMLElement,
  titles: string[],
  count: number,
  cellsOf: (row: number) => HTMLElement[],
): void {
  const [head, body, foot] = ["thead", "tbody", "tfoot"].map((tag) => create(tag));
  if (titles.length > 0) head.append(rowOf(titles.map((title) => create("th", "", title))));
  const showMore = (): void => {
    const first = body.children.length;
    const last = Math.min(count, first + PAGE);
    for (let row = first; row < last; ++row) body.append(rowOf(cellsOf(row)));
    foot.replaceChildren();
    if (last === count) return;
    const more = create("button", "quiet", `Show more of the other ${figure(count - last)}`);
    more.onclick = showMore;
    foot.append(rowOf([wideCell(more)]));
  };
  showMore();
  table.replaceChildren(head, body, foot);
}

/** A stop's name, which finds it on the map, above what else is known of it. */
export function stopCell(
  name: string,
  details: (string | undefined)[],
  find: () => void,
): HTMLElement {
  const cell = create("td", "stop");
  const button = create("button", "link", name);
  button.onclick = find;
  const said = new Set(details.filter((detail) => detail && detail !== name));
  cell.append(button, create("p", "muted", [...said].join(" · ")));
  return cell;
}

function wideCell(content: HTMLElement): HTMLElement {
  const cell = create("td");
  cell.setAttribute("colspan", "9");
  cell.append(content);
  return cell;
}

function rowOf(cells: HTMLElement[]): HTMLElement {
  const row = create("tr");
  row.append(...cells);
  return row;
}
