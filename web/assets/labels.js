// Finds room for labels among the marks of a chart.

/** @import { Plot } from "./chart.js" */
import { polyline, svg } from "./dom.js";

/** Of the bold 12 px text. */
const [CHARACTER_WIDTH_PX, HALF_HEIGHT_PX] = [7.6, 7.5];
/** From a mark to the near edge of its label, in the order that they are tried. */
const GAPS_PX = [7, 17, 29];
/** Across and down, likewise. */
// prettier-ignore
const SIDES = [[1, 0], [1, -1], [1, 1], [0, -1], [0, 1], [-1, 0], [-1, -1], [-1, 1]];

/**
 * Puts each label at the nearest place that covers no mark and no other label, with a line to its
 * mark if it had to move away. One that finds no room is left out.
 * @param {Plot} plot
 * @param {{ at: number[], text: string }[]} labels The most important first.
 * @param {number[][]} marks
 * @param {number} radius Of a mark.
 */
export function placeLabels(plot, labels, marks, radius) {
  const taken = marks.map(([x, y]) => ({ x, y, halfWidth: radius, halfHeight: radius }));
  for (const { at, text } of labels) {
    const [halfWidth, halfHeight] = [(CHARACTER_WIDTH_PX * text.length) / 2 + 1, HALF_HEIGHT_PX];
    const places = GAPS_PX.flatMap((gap) =>
      SIDES.map(([across, down]) => ({
        gap,
        x: at[0] + across * (gap + halfWidth),
        y: at[1] + down * (gap + halfHeight) * (across ? 0.7 : 1),
      })),
    );
    const free = places.find(
      ({ x, y }) =>
        Math.min(x, plot.width - x) >= halfWidth &&
        Math.min(y, plot.height - y) >= halfHeight &&
        taken.every(
          (box) =>
            Math.abs(box.x - x) >= box.halfWidth + halfWidth ||
            Math.abs(box.y - y) >= box.halfHeight + halfHeight,
        ),
    );
    if (!free) continue;
    const { gap, x, y } = free;
    taken.push({ x, y, halfWidth, halfHeight });
    if (gap > GAPS_PX[0]) {
      const edge = [x - Math.sign(x - at[0]) * halfWidth, y];
      plot.overlay.append(svg("path", { class: "range", d: polyline([at, edge]) }));
    }
    plot.note([x, y + 4], text);
  }
}
