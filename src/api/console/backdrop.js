// What lies under the routes: the operator's base-map tiles, or else a faint grid.

/** @import { Viewport } from "./viewport.js" */

const TILE_PIXELS = 256;
const DEEPEST_ZOOM = 19;
const CACHED_TILES = 400;

/** @type {Map<string, HTMLImageElement>} */
const tiles = new Map();

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Viewport} view
 * @param {string | null} template
 */
export function drawBackdrop(pen, view, template) {
  const wanted = Math.round(Math.log2(view.scale / (template ? TILE_PIXELS : 72)));
  const zoom = template ? Math.max(0, Math.min(DEEPEST_ZOOM, wanted)) : wanted;
  const [cells, size] = [2 ** zoom, view.scale / 2 ** zoom];
  const [left, top] = view.toScreen([0, 0]);
  pen.strokeStyle = "#e6ebee";
  pen.lineWidth = 1;
  pen.globalAlpha = template ? 0.7 : 1;
  for (let across = 0, column = Math.floor(-left / size); across <= view.width / size + 1; across++, column++) {
    for (let down = 0, row = Math.floor(-top / size); down <= view.height / size + 1; down++, row++) {
      const [x, y] = [Math.round(left + column * size), Math.round(top + row * size)];
      const [width, height] = [Math.round(left + (column + 1) * size) - x, Math.round(top + (row + 1) * size) - y];
      const image =
        template &&
        row >= 0 &&
        row < cells &&
        tile(template, [((column % cells) + cells) % cells, row], zoom, view.onChange);
      if (image && image.naturalWidth) pen.drawImage(image, x, y, width, height);
      else pen.strokeRect(x + 0.5, y + 0.5, width, height);
    }
  }
  pen.globalAlpha = 1;
}

/**
 * @param {string} template
 * @param {Point} position
 * @param {number} zoom
 * @param {() => void} onLoad
 */
function tile(template, [x, y], zoom, onLoad) {
  const url = template
    .replace("{z}", String(zoom))
    .replace("{x}", String(x))
    .replace("{y}", String(y))
    .replace("{s}", "a");
  let image = tiles.get(url);
  if (!image) {
    if (tiles.size >= CACHED_TILES) tiles.delete(tiles.keys().next().value ?? "");
    image = Object.assign(new Image(), { onload: onLoad, src: url });
    tiles.set(url, image);
  }
  return image;
}
