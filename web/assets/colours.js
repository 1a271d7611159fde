// Colour scales. Each changes steadily in lightness, away from the page's own colour, so it reads
// the same with any kind of colour blindness.

export const dark = matchMedia("(prefers-color-scheme: dark)");

const RAMPS = {
  // Muted, since rays are drawn over it.
  density: {
    light: ["ffffff", "fdf0c4", "f6cd84", "e9a264", "d9806a"],
    dark: ["171e27", "33304a", "5c3d57", "87504f", "a86c42"],
  },
  signal: {
    light: ["f4f5ee", "bee4b4", "5ab9be", "2878b4", "1c307d"],
    dark: ["202935", "31527c", "21918c", "6ec462", "f4e84a"],
  },
};

/** Bands of equal width. Values beyond the ends take the end colours. */
export class Scale {
  /**
   * @param {keyof typeof RAMPS} ramp
   * @param {string} title
   * @param {number} low
   * @param {number} high
   * @param {number} bands
   */
  constructor(ramp, title, low, high, bands) {
    this.title = title;
    this.low = low;
    this.step = (high - low) / bands;
    const stops = RAMPS[ramp][dark.matches ? "dark" : "light"].map((hex) =>
      [0, 2, 4].map((at) => parseInt(hex.slice(at, at + 2), 16)),
    );
    this.colours = Array.from({ length: bands }, (_, band) => {
      const place = (band / (bands - 1)) * (stops.length - 1);
      const below = Math.min(Math.floor(place), stops.length - 2);
      return stops[below].map((from, i) =>
        Math.round(from + (stops[below + 1][i] - from) * (place - below)),
      );
    });
  }

  /** @param {number} value */
  colour(value) {
    const band = Math.floor((value - this.low) / this.step);
    return this.colours[Math.max(0, Math.min(this.colours.length - 1, band))];
  }
}

export function reliabilityScale() {
  return new Scale("signal", "Reliability, %", 0, 100, 10);
}
