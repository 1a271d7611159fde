// The world map on which the ends are chosen. It is plate carrée, and repeats east and west.

/** @import { Coordinates, Ionosonde, SkyResponse } from "../types.js" */
import { ARROWS, button, html, polyline, svg } from "./dom.js";
import { destination, RADIANS, unwrapped, wrapped } from "./sphere.js";
import { age, figure } from "./words.js";

/** @typedef {"tx" | "rx"} End */

const LEAST_SPAN_DEG = 11.25;
const CLICK_SLOP_PX = 4;
/** An ionosonde that has been silent for longer is drawn hollow. */
const FRESH_MIN = 120;
/** The ionosondes show their foF2 once the map is no wider than this. */
const LABELLED_SPAN_DEG = 90;

/**
 * Path data for a line and its copies to either side.
 * @param {number[][]} points
 */
function repeated(points) {
  const middle = (points[0][0] + points[points.length - 1][0]) / 2;
  const shifts = [-360, 0, 360].map((shift) => shift + wrapped(middle) - middle);
  return shifts.map((shift) => polyline(points.map(([lon, lat]) => [lon + shift, -lat]))).join("");
}

/**
 * Path data for the inside of a closed ring. One that goes round the Earth takes in a pole.
 * @param {number[][]} ring
 * @param {number} poleLat
 */
function area(ring, poleLat = 90 * Math.sign(ring[0][1])) {
  const points = unwrapped(ring);
  const [first, last] = [points[0][0], points[points.length - 1][0]];
  if (Math.abs(last - first) < 180) return repeated(points);
  // One outline for several turns, since copies side by side would show their seams.
  const turns = [-2, -1, 0, 1, 2].flatMap((turn) =>
    points.map(([lon, lat]) => [lon + turn * (last - first), -lat]),
  );
  return polyline([...turns, [turns[turns.length - 1][0], -poleLat], [turns[0][0], -poleLat]]);
}

/** @param {Coordinates} sun */
function night(sun) {
  const slope = Math.tan(sun.lat * RADIANS) || 1e-9;
  const terminator = Array.from({ length: 181 }, (_, step) => [
    sun.lon + 2 * step,
    Math.atan(-Math.cos(2 * step * RADIANS) / slope) / RADIANS,
  ]);
  return area(terminator, slope > 0 ? -90 : 90);
}

/**
 * @param {End} end
 * @param {string} name
 */
function marker(end, name) {
  const label = `${name}: drag it, or move it with the arrow keys`;
  return svg(
    "g",
    { class: "end", "data-end": end, tabindex: 0, role: "button", "aria-label": label },
    svg("circle", { r: 9 }),
    svg("text", { y: 4, "text-anchor": "middle" }, name[0]),
  );
}

/** @param {Ionosonde} sounding */
function sondeMarker({ at, fof2_mhz, muf3000_mhz, hmf2_km, age_min }) {
  const facts = [
    `Ionosonde at ${figure(at.lat, 1)}, ${figure(at.lon, 1)}`,
    fof2_mhz && `foF2 ${figure(fof2_mhz, 1)} MHz`,
    muf3000_mhz && `MUF over 3,000 km ${figure(muf3000_mhz, 1)} MHz`,
    hmf2_km && `peak at ${figure(hmf2_km)} km`,
    age(age_min),
  ];
  return svg(
    "g",
    { class: age_min > FRESH_MIN ? "sonde stale" : "sonde", role: "img" },
    svg("title", {}, facts.filter(Boolean).join("; ")),
    svg("rect", { x: -2.5, y: -2.5, width: 5, height: 5 }),
    svg("text", { x: 5, y: 4 }, fof2_mhz ? figure(fof2_mhz, 1) : ""),
  );
}

export class WorldMap {
  #land = svg("path", { class: "land" });
  #coast = svg("path", { class: "coast" });
  #night = svg("path", { class: "night" });
  #ovals = svg("path", { class: "oval" });
  #route = svg("path", { class: "route" });
  #sondeLayer = svg("g");
  /** @type {{ element: SVGElement, at: Coordinates }[]} */
  #sondes = [];
  #markers = {
    sun: svg("circle", { class: "sun", r: 6 }),
    tx: marker("tx", "Transmitter"),
    rx: marker("rx", "Receiver"),
  };
  #root = svg("svg", { role: "group", "aria-label": "World map" });
  /** @type {Partial<Record<End | "sun", Coordinates>>} */
  #places = {};
  #view = { lon: 0, lat: 0, spanDeg: 360 };
  /** The end that a pointer is holding. @type {End | undefined} */
  #held;
  #moved;

  /**
   * @param {HTMLElement} host
   * @param {(end: End | undefined, place: string, dragging: boolean) => void} moved
   *   A click on the map names no end.
   */
  constructor(host, moved) {
    this.#moved = moved;
    const layers = [this.#land, this.#coast, this.#night, this.#ovals, this.#route];
    this.#root.append(...layers, this.#sondeLayer, ...Object.values(this.#markers));
    const zoom = html(
      "div",
      { class: "zoom" },
      button("+", () => this.#zoom(0.5), { "aria-label": "Zoom in" }),
      button("−", () => this.#zoom(2), { "aria-label": "Zoom out" }),
    );
    host.append(this.#root, zoom);
    this.#root.addEventListener("pointerdown", (event) => this.#press(event));
    this.#root.addEventListener("keydown", (event) => this.#nudge(event));
    new ResizeObserver(() => this.#look({})).observe(host);
  }

  /**
   * @param {SkyResponse} answer
   * @param {number[][][]} coastlines
   * @param {boolean} refit Whether to frame the circuit even if both ends are in sight.
   */
  show({ path, subsolar, auroral_ovals, conditions }, coastlines, refit) {
    if (!path.rx) return;
    if (!this.#land.hasAttribute("d")) {
      this.#land.setAttribute("d", coastlines.map((ring) => area(ring)).join(""));
      this.#coast.setAttribute("d", coastlines.map((ring) => repeated(unwrapped(ring))).join(""));
    }
    const points = (/** @type {Coordinates[]} */ places) =>
      places.map(({ lon, lat }) => [lon, lat]);
    const edges = auroral_ovals.flatMap((oval) => [oval.poleward, oval.equatorward]);
    const distanceKm = path.distance_km ?? 0;
    const route = Array.from({ length: 201 }, (_, step) =>
      destination(path.tx, path.bearing_deg, (distanceKm * step) / 200),
    );
    this.#night.setAttribute("d", night(subsolar));
    this.#ovals.setAttribute("d", edges.map((edge) => area(points([...edge, edge[0]]))).join(""));
    this.#route.setAttribute("d", repeated(unwrapped(points(route))));
    this.#sondes = (conditions?.ionosondes ?? []).map((one) => ({
      element: sondeMarker(one),
      at: one.at,
    }));
    this.#sondeLayer.replaceChildren(...this.#sondes.map(({ element }) => element));

    const before = JSON.stringify([this.#places.tx, this.#places.rx]);
    const holding = this.#held ? { [this.#held]: this.#places[this.#held] } : {};
    this.#places = { sun: subsolar, tx: path.tx, rx: path.rx, ...holding };
    const endsMoved = !this.#held && before !== JSON.stringify([path.tx, path.rx]);
    const { lon, lat, spanDeg } = this.#view;
    const outOfSight = (/** @type {Coordinates} */ end) =>
      Math.abs(wrapped(end.lon - lon)) > spanDeg / 2 || Math.abs(end.lat - lat) > spanDeg / 4;
    const lost = endsMoved && [path.tx, path.rx].some(outOfSight);
    const near = Math.max(2 * LEAST_SPAN_DEG, Math.min(distanceKm / 15, LABELLED_SPAN_DEG));
    this.#look(refit || lost ? { ...route[100], spanDeg: distanceKm < 3000 ? near : 360 } : {});
  }

  /**
   * Zooms in on the circuit from the whole world, and otherwise about the middle of the map.
   * @param {number} factor
   */
  #zoom(factor) {
    const { tx, rx } = this.#places;
    const whole = this.#view.spanDeg === 360 && factor < 1;
    const middle = whole &&
      tx &&
      rx && { lon: tx.lon + wrapped(rx.lon - tx.lon) / 2, lat: (tx.lat + rx.lat) / 2 };
    this.#look({ ...middle, spanDeg: this.#view.spanDeg * factor });
  }

  get #degreesPerPx() {
    return this.#view.spanDeg / (this.#root.clientWidth || 1);
  }

  /** @param {{ lon?: number, lat?: number, spanDeg?: number }} changes */
  #look(changes) {
    const asked = { ...this.#view, ...changes };
    const spanDeg = Math.min(360, Math.max(LEAST_SPAN_DEG, asked.spanDeg));
    const limit = 90 - spanDeg / 4;
    const [lon, lat] = [wrapped(asked.lon), Math.max(-limit, Math.min(limit, asked.lat))];
    this.#view = { lon, lat, spanDeg };
    this.#root.setAttribute(
      "viewBox",
      `${lon - spanDeg / 2} ${-lat - spanDeg / 4} ${spanDeg} ${spanDeg / 2}`,
    );
    this.#sondeLayer.classList.toggle("unlabelled", spanDeg > LABELLED_SPAN_DEG);
    const named = /** @type {const} */ (["sun", "tx", "rx"]).map((name) => ({
      element: this.#markers[name],
      at: this.#places[name],
    }));
    for (const { element, at: place } of [...named, ...this.#sondes]) {
      element.setAttribute("visibility", place ? "visible" : "hidden");
      if (!place) continue;
      const x = lon + wrapped(place.lon - lon);
      element.setAttribute(
        "transform",
        `translate(${x} ${-place.lat}) scale(${this.#degreesPerPx})`,
      );
    }
  }

  /**
   * @param {End | undefined} end
   * @param {Coordinates} to
   * @param {boolean} dragging
   */
  #move(end, to, dragging) {
    const decimals = this.#view.spanDeg > 60 ? 1 : 2;
    const [lat, lon] = [Math.max(-90, Math.min(90, to.lat)), wrapped(to.lon)].map((deg) =>
      Number(deg.toFixed(decimals)),
    );
    if (end) this.#places[end] = { lat, lon };
    this.#look({});
    this.#moved(end, `${lat}, ${lon}`, dragging);
  }

  /** @param {PointerEvent} event */
  #under(event) {
    const box = this.#root.getBoundingClientRect();
    return {
      lon: this.#view.lon + (event.clientX - box.left - box.width / 2) * this.#degreesPerPx,
      lat: this.#view.lat - (event.clientY - box.top - box.height / 2) * this.#degreesPerPx,
    };
  }

  /** @param {Event} event */
  #endAt(event) {
    return /** @type {const} */ (["tx", "rx"]).find((end) =>
      event.composedPath().includes(this.#markers[end]),
    );
  }

  /**
   * A press becomes a click, a drag of one end, or a drag of the map.
   * @param {PointerEvent} press
   */
  #press(press) {
    if (press.button !== 0 || !press.isPrimary) return;
    const [end, grabbed, gesture] = [this.#endAt(press), this.#under(press), new AbortController()];
    let dragged = false;
    const drag = (/** @type {PointerEvent} */ event) => {
      dragged ||=
        Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > CLICK_SLOP_PX;
      if (!dragged) return;
      const [now, view] = [this.#under(event), this.#view];
      if (end) this.#move(end, now, true);
      else
        this.#look({
          lon: view.lon + grabbed.lon - now.lon,
          lat: view.lat + grabbed.lat - now.lat,
        });
    };
    const release = (/** @type {PointerEvent} */ event) => {
      gesture.abort();
      this.#held = undefined;
      if (event.type === "pointercancel") return;
      if (!dragged) this.#move(undefined, this.#under(event), false);
      else if (end) this.#move(end, this.#under(event), false);
    };
    this.#held = end;
    this.#root.setPointerCapture(press.pointerId);
    this.#root.addEventListener("pointermove", drag, { signal: gesture.signal });
    this.#root.addEventListener("pointerup", release, { signal: gesture.signal });
    this.#root.addEventListener("pointercancel", release, { signal: gesture.signal });
  }

  /** @param {KeyboardEvent} event */
  #nudge(event) {
    const [end, arrow] = [this.#endAt(event), ARROWS[event.key]];
    const from = end && this.#places[end];
    if (!from || !arrow) return;
    event.preventDefault();
    const stepDeg = (this.#view.spanDeg / 360) * (event.shiftKey ? 10 : 1);
    this.#move(
      end,
      { lon: from.lon + arrow[0] * stepDeg, lat: from.lat + arrow[1] * stepDeg },
      false,
    );
  }
}
