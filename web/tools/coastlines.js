// Regenerates data/coastlines.json from Natural Earth's 1:50m land, as packaged in world-atlas.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { feature } from "topojson-client";
import { presimplify, simplify } from "topojson-simplify";

/** Points that span a smaller triangle than this, in square degrees, are dropped. */
const LEAST_AREA = 0.025;

const atlas = new URL("../node_modules/world-atlas/", import.meta.url);
const data = new URL("../../data/", import.meta.url);

const source = JSON.parse(readFileSync(new URL("land-50m.json", atlas), "utf8"));
const topology = simplify(presimplify(source), LEAST_AREA);
const land = /** @type {GeoJSON.FeatureCollection<GeoJSON.MultiPolygon>} */ (
  feature(topology, topology.objects.land)
);
const rings = land.features
  .flatMap(({ geometry }) => geometry.coordinates.flat())
  .filter((ring) => ring.length > 3)
  .map((ring) => ring.map((point) => point.map((degrees) => Number(degrees.toFixed(2)))));

writeFileSync(new URL("coastlines.json", data), `${JSON.stringify(rings)}\n`);
copyFileSync(new URL("LICENSE", atlas), new URL("licenses/world-atlas.txt", data));
