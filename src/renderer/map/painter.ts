/** Both sides of a worker that paints. Without a GPU, a long route or a street map takes several frames. */

export interface Sized {
  widthPx: number;
  heightPx: number;
}

interface Order<Subject> extends Sized {
  subject: Subject;
  pixelRatio: number;
}

type Answer = { picture: ImageBitmap } | { fault: string };

export class Painter<Subject> {
  #newWorker: () => Worker;
  #name: string;
  #worker?: Worker;
  /** The worker answers in the order that it is asked. */
  #waiting: ((answer: Answer) => void)[] = [];

  /** `name` begins an error's sentence. */
  constructor(name: string, newWorker: () => Worker) {
    this.#name = name;
    this.#newWorker = newWorker;
  }

  /** Call it early, so that the worker is up by the time there is something to paint. */
  start(): Worker {
    if (this.#worker) return this.#worker;
    const worker = (this.#worker = this.#newWorker());
    worker.addEventListener('message', ({ data }) => this.#waiting.shift()?.(data));
    worker.addEventListener('error', ({ message = 'its painter did not start' }) => {
      worker.terminate();
      this.#worker = undefined;
      for (const answer of this.#waiting.splice(0)) answer({ fault: message });
    });
    return worker;
  }

  async picture(subject: Subject, { widthPx, heightPx }: Sized): Promise<ImageBitmap> {
    const order: Order<Subject> = { subject, widthPx, heightPx, pixelRatio: devicePixelRatio };
    this.start().postMessage(order);
    const answer = await new Promise<Answer>((resolve) => this.#waiting.push(resolve));
    if ('fault' in answer) throw new Error(`${this.#name} could not be drawn: ${answer.fault}.`);
    return answer.picture;
  }
}

/** The whole of a painter's worker file. `paint` draws in CSS pixels. */
export function servePictures<Subject>(
  paint: (context: OffscreenCanvasRenderingContext2D, subject: Subject) => void | Promise<void>,
): void {
  async function answer({ subject, widthPx, heightPx, pixelRatio }: Order<Subject>): Promise<void> {
    const canvas = new OffscreenCanvas(Math.round(widthPx * pixelRatio), Math.round(heightPx * pixelRatio));
    const context = canvas.getContext('2d');
    if (!context) throw new Error('there is no canvas to paint on');
    context.scale(canvas.width / widthPx, canvas.height / heightPx);
    await paint(context, subject);
    const picture = canvas.transferToImageBitmap();
    postMessage({ picture } satisfies Answer, { transfer: [picture] });
  }
  let last = Promise.resolve();
  addEventListener('message', ({ data }: MessageEvent<Order<Subject>>) => {
    last = last.then(() => answer(data)).catch(({ message }: Error) => postMessage({ fault: message }));
  });
}

/** The canvas takes the picture over, with no copy. It can never have a 2D context. */
export function showPicture(canvas: HTMLCanvasElement, picture: ImageBitmap, { opaque = false } = {}): void {
  const { width, height } = picture;
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext('bitmaprenderer', { alpha: !opaque })?.transferFromImageBitmap(picture);
}
