// Leaflet's canvas layers, taught to draw our symbols. They use its inner methods, so its version is pinned.

/** @import { Shape } from "./marks.js" */
import "./leaflet-policy.js";
import "/console/vendor/leaflet.js";
import { stamp } from "./marks.js";

/** Pixels: between the arrows of a route, and how near to a symbol or a line a tap may be. */
const ARROW_SPACING = 110;
const REACH = 6;

/** @typedef {{colour: string, size: number, opacity: number}} Style */

const Canvas = L.Canvas.extend({
  /** @this {any} A frame may still be due when the map has gone. */
  _redraw() {
    if (this._ctx) /** @type {any} */ (L.Canvas.prototype)._redraw.call(this);
  },
});

const Mark = L.CircleMarker.extend({
  /** @this {any} */
  _updatePath() {
    if (!this._renderer._drawing || this._empty()) return;
    for (const shape of this.options.shapes) stamp(this._renderer._ctx, shape, this._point, this.options);
  },
});

const Road = L.Polyline.extend({
  /** @this {any} */
  _updatePath() {
    this._renderer._updatePoly(this);
    if (!this._renderer._drawing || this.options.dashArray) return;
    for (const part of this._parts) drawArrows(this._renderer._ctx, part, this.options);
  },
});

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {L.Point[]} line
 * @param {Style} style
 */
function drawArrows(pen, line, style) {
  let ahead = ARROW_SPACING / 3;
  for (let next = 1; next < line.length; next++) {
    const leg = line[next].subtract(line[next - 1]);
    const length = Math.hypot(leg.x, leg.y);
    const angle = Math.atan2(leg.y, leg.x);
    for (; ahead < length; ahead += ARROW_SPACING / style.size) {
      stamp(pen, "arrow", line[next - 1].add(leg.multiplyBy(ahead / length)), { ...style, angle });
    }
    ahead -= length;
  }
}

/** @returns {L.Canvas} */
export const canvas = () => Reflect.construct(Canvas, [{ tolerance: REACH }]);

/**
 * @param {L.LatLngTuple} at
 * @param {Shape[]} shapes From the bottom up.
 * @param {Style} style
 * @returns {L.CircleMarker}
 */
export const mark = (at, shapes, style) =>
  Reflect.construct(Mark, [at, { ...style, shapes, radius: 7 * style.size, bubblingMouseEvents: false }]);

/**
 * @param {L.LatLngTuple[]} line
 * @param {Style} style
 * @param {boolean} isBehind A stretch that has been driven is dotted.
 * @returns {L.Polyline}
 */
export function road(line, style, isBehind) {
  const stroke = { color: style.colour, weight: 2.2 * style.size ** 2 + 0.2, dashArray: isBehind ? "1 5" : undefined };
  const opacity = style.opacity * Math.min(1, style.size * 0.85);
  return Reflect.construct(Road, [line, { ...style, ...stroke, opacity, bubblingMouseEvents: false }]);
}
