/** How many pixels the route has on a map, what a recording has just added included. */
export const paintedPixels = (page) =>
  page.locator('.map-canvas-route, .map-canvas-tail').evaluateAll((canvases) =>
    canvases.reduce((sum, canvas) => {
      const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
      return sum + new Uint32Array(data.buffer).filter(Boolean).length;
    }, 0),
  );
