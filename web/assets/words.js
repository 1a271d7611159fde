// Numbers as people read them.

/**
 * With at most this many decimals, and a true minus sign.
 * @param {number} value
 */
export function figure(value, decimals = 0) {
  const rounded = Number(value.toFixed(decimals)) + 0;
  return rounded.toLocaleString("en", { maximumFractionDigits: decimals }).replace("-", "−");
}

/**
 * With exactly this many decimals, for a column.
 * @param {number} value
 */
export function fixed(value, decimals = 1) {
  return (Number(value.toFixed(decimals)) + 0).toFixed(decimals).replace("-", "−");
}

/** @param {number} fraction A reliability. */
export function percent(fraction) {
  // No HF circuit is certain.
  return `${Math.min(99, Math.round(100 * fraction))}%`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} azimuthDeg */
export function compass(azimuthDeg) {
  const points = [
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
  ];
  return points[Math.round((azimuthDeg + 360) / 45) % 8];
}

/** @param {number} minutes */
export function age(minutes) {
  if (minutes < 90) return `${minutes} min old`;
  const hours = Math.round(minutes / 60);
  return hours < 48 ? `${hours} h old` : `${Math.round(hours / 24)} days old`;
}
