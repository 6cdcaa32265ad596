import { crc32, deflateSync } from 'node:zlib';
import { BRAND } from './brand';

type Point = [x: number, y: number];
type Rgba = number[];

/** The console's mark, on a square of 32: cubic curves, each of which starts where the last ended. */
const START: Point = [7, 26];
// prettier-ignore
const CURVES: [Point, Point, Point][] = [
  [[8.5, 22], [8.6, 18.5], [9, 15]],
  [[9.5, 10.5], [12, 7.5], [16, 7.5]],
  [[18.3, 7.5], [19.9, 8.5], [21, 10.1]],
  [[23.7, 10.5], [26, 11.8], [27.5, 14]],
  [[27.5, 14], [20.8, 15], [20.8, 15]],
  [[19.8, 17.7], [21.2, 21.5], [19, 26]],
  [[19, 26], START, START],
];
const EYE = { x: 17, y: 11.8, radius: 1.3 };
const CENTRE: Point = [17.25, 16.75];
const STEPS = 16;
const SAMPLES = 4;

const EDGES = CURVES.flatMap(([b, c, d], index) => {
  const a = CURVES[index - 1]?.[2] ?? START;
  const along = (t: number, i: 0 | 1): number =>
    (1 - t) ** 3 * a[i] + 3 * (1 - t) ** 2 * t * b[i] + 3 * (1 - t) * t ** 2 * c[i] + t ** 3 * d[i];
  const at = (step: number): Point => [along(step / STEPS, 0), along(step / STEPS, 1)];
  return Array.from({ length: STEPS }, (_, step): [Point, Point] => [at(step), at(step + 1)]);
});

/** Teams rounds the corners itself, and wants the mark within the middle 120 pixels. */
export function colourIcon(): Buffer {
  const ground = [...Buffer.from(BRAND.colour.slice(1), 'hex')];
  return draw(192, 34, (cover) => [...ground.map((value) => value + (255 - value) * cover), 255]);
}

/** White on nothing, with no margin. */
export function outlineIcon(): Buffer {
  return draw(32, 21, (cover) => [255, 255, 255, 255 * cover]);
}

/** `span` is how much of the mark's square the picture shows. */
function draw(size: number, span: number, paint: (cover: number) => Rgba): Buffer {
  const place = (sample: number, axis: 0 | 1): number =>
    CENTRE[axis] + ((sample + 0.5) / SAMPLES / size - 0.5) * span;
  const bytes: number[] = [];
  for (let row = 0; row < size; row++) {
    const lines = Array.from({ length: SAMPLES }, (_, n) => scanLine(place(row * SAMPLES + n, 1)));
    bytes.push(0); // PNG's "no filter"
    for (let column = 0; column < size; column++) {
      const xs = Array.from({ length: SAMPLES }, (_, n) => place(column * SAMPLES + n, 0));
      const hits = lines.flatMap((isInside) => xs.filter(isInside)).length;
      bytes.push(...paint(hits / SAMPLES ** 2).map(Math.round));
    }
  }
  return png(size, Buffer.from(bytes));
}

function scanLine(y: number): (x: number) => boolean {
  const crossings = EDGES.filter(([from, to]) => from[1] > y !== to[1] > y).map(
    ([[x1, y1], [x2, y2]]) => x1 + ((y - y1) / (y2 - y1)) * (x2 - x1),
  );
  return (x) =>
    crossings.filter((crossing) => crossing < x).length % 2 === 1 &&
    Math.hypot(x - EYE.x, y - EYE.y) > EYE.radius;
}

function png(size: number, rows: Buffer): Buffer {
  const uint32 = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type: string, ...data: Buffer[]): Buffer => {
    const body = Buffer.concat([Buffer.from(type), ...data]);
    return Buffer.concat([uint32(body.length - type.length), body, uint32(crc32(body))]);
  };
  const eightBitRgba = Buffer.from([8, 6, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', uint32(size), uint32(size), eightBitRgba),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND'),
  ]);
}
