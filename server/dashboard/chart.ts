// Cost and lower bound over time. Time is logarithmic, as most of the gain comes early.

import type { Chart as ChartClass, ScatterDataPoint } from "chart.js";
import { type Progress, seconds } from "./api";
import { themed } from "./page";
import { duration } from "./wording";

declare const Chart: typeof ChartClass; // From chart.min.js.

const MOST_POINTS = 1000;

export class CostChart {
  private readonly costs: ScatterDataPoint[] = [];
  private readonly bounds: ScatterDataPoint[] = [];
  private chart?: ChartClass;

  constructor(private readonly canvas: HTMLCanvasElement) {}

  reset(history: Progress[]): void {
    this.costs.length = this.bounds.length = 0;
    for (const point of history) this.add(point);
  }

  add({ cost, lowerBound, elapsed }: Progress): void {
    const x = Math.max(seconds(elapsed), 0.001);
    if (cost !== undefined) extend(this.costs, { x, y: cost });
    if (lowerBound > 0) extend(this.bounds, { x, y: lowerBound });
  }

  draw(): void {
    this.chart ??= this.create();
    this.chart.data.datasets[0].data = [...this.costs];
    this.chart.data.datasets[1].data = [...this.bounds];
    this.canvas.closest("details")!.hidden = this.costs.length + this.bounds.length === 0;
    this.chart.update();
  }

  restyle(): void {
    this.chart?.destroy();
    this.chart = undefined;
    this.draw();
  }

  private create(): ChartClass {
    Chart.defaults.color = themed("muted");
    Chart.defaults.font.family = getComputedStyle(this.canvas).fontFamily;
    const line = (label: string, colour: string) => ({
      label,
      data: [] as ScatterDataPoint[],
      borderColor: colour,
      backgroundColor: colour,
      borderWidth: 2,
      stepped: true,
      pointRadius: (at: { dataIndex: number; dataset: { data: unknown[] } }) =>
        at.dataIndex === at.dataset.data.length - 1 ? 3 : 0,
    });
    const grid = { color: themed("line"), drawBorder: false, tickLength: 4 };
    return new Chart(this.canvas, {
      type: "line",
      data: {
        datasets: [
          { ...line("Cost", themed("accent")), fill: { target: 1, above: themed("tint") } },
          { ...line("Lower bound", themed("good")), order: -1 },
        ],
      },
      options: {
        animation: false,
        locale: "en",
        maintainAspectRatio: false,
        interaction: { mode: "nearest", intersect: false },
        scales: {
          x: {
            type: "logarithmic",
            grid,
            afterBuildTicks: (axis) => {
              const round = axis.max / axis.min > 30 ? /^1e/ : /^[125]e/;
              axis.ticks = axis.ticks.filter((tick) => round.test(tick.value.toExponential()));
            },
            ticks: { maxRotation: 0, callback: (value) => duration(Number(value)) },
          },
          y: { grid, grace: "5%", ticks: { maxTicksLimit: 6 } },
        },
        plugins: {
          legend: { reverse: true, align: "end", labels: { boxWidth: 12, boxHeight: 2 } },
          tooltip: { callbacks: { title: ([item]) => duration(item.parsed.x) } },
        },
      },
    });
  }
}

function extend(line: ScatterDataPoint[], point: ScatterDataPoint): void {
  // A job that resumes from a checkpoint goes back in time.
  while (line.length > 0 && line[line.length - 1].x > point.x) line.pop();
  if (line.length >= MOST_POINTS)
    line.splice(0, line.length, ...line.filter((_, i) => i % 2 === 0));
  line.push(point);
}
