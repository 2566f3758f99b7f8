// Straight lines between places: metres on the globe, and plain numbers on the plane.

const EARTH_RADIUS = 6_371_000;
const radians = (/** @type {number} */ degrees) => (degrees * Math.PI) / 180;

/**
 * Zero for the places of a matrix, which have no coordinates.
 * @param {Place} one
 * @param {Place} other
 */
export function distanceBetween(one, other) {
  if (one.lat == null || other.lat == null) {
    return Math.hypot((one.x ?? 0) - (other.x ?? 0), (one.y ?? 0) - (other.y ?? 0));
  }
  const haversine = (/** @type {number} */ degrees) => Math.sin(radians(degrees) / 2) ** 2;
  const across = Math.cos(radians(one.lat)) * Math.cos(radians(other.lat));
  const share = haversine(other.lat - one.lat) + across * haversine((other.lon ?? 0) - (one.lon ?? 0));
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(1, share)));
}
