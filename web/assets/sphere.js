// Great circles and coastlines. Angles are in degrees, and a map point is [longitude, latitude].

/** @import { Coordinates } from "../types.js" */

export const RADIANS = Math.PI / 180;
const EARTH_RADIUS_KM = 6371;

/** @param {number} lon */
export function wrapped(lon) {
  return lon - 360 * Math.round(lon / 360);
}

/**
 * @param {Coordinates} from
 * @param {number} bearingDeg
 * @param {number} distanceKm
 * @returns {Coordinates}
 */
export function destination(from, bearingDeg, distanceKm) {
  const [lat, bearing, arc] = [
    from.lat * RADIANS,
    bearingDeg * RADIANS,
    distanceKm / EARTH_RADIUS_KM,
  ];
  const [north, east] = [Math.sin(arc) * Math.cos(bearing), Math.sin(arc) * Math.sin(bearing)];
  const outward = Math.cos(arc) * Math.cos(lat) - north * Math.sin(lat);
  const polar = Math.cos(arc) * Math.sin(lat) + north * Math.cos(lat);
  return {
    lat: Math.atan2(polar, Math.hypot(outward, east)) / RADIANS,
    lon: wrapped(from.lon + Math.atan2(east, outward) / RADIANS),
  };
}

/**
 * The azimuthal equidistant projection: km east and north of the centre.
 * @param {Coordinates} centre
 * @param {Coordinates} place
 */
export function azimuthal(centre, place) {
  const [from, to, apart] = [centre.lat, place.lat, place.lon - centre.lon].map(
    (deg) => deg * RADIANS,
  );
  const east = Math.cos(to) * Math.sin(apart);
  const north = Math.cos(from) * Math.sin(to) - Math.sin(from) * Math.cos(to) * Math.cos(apart);
  const up = Math.sin(from) * Math.sin(to) + Math.cos(from) * Math.cos(to) * Math.cos(apart);
  const distanceKm = EARTH_RADIUS_KM * Math.atan2(Math.hypot(east, north), up);
  const bearing = Math.atan2(east, north);
  return [distanceKm * Math.sin(bearing), distanceKm * Math.cos(bearing)];
}

/**
 * Lets the longitudes run past ±180°, so that a line does not jump across the map.
 * @param {number[][]} points
 */
export function unwrapped(points) {
  let last = wrapped(points[0][0]);
  return points.map(([lon, lat]) => [(last += wrapped(lon - last)), lat]);
}

/** @type {Promise<number[][][]> | undefined} */
let rings;

/** Closed rings round the land. */
export function coastlines() {
  rings ??= fetch(new URL("coastlines.json", import.meta.url))
    .then((response) => response.json())
    .catch(() => {
      rings = undefined;
      throw new Error("The coastlines could not be loaded.");
    });
  return rings;
}
