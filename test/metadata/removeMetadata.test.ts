import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeMetadata } from '../../src/metadata/removeMetadata.ts';
import { sample } from '../support/samples.ts';
import { lacks, scratch } from '../support/tools.ts';

const PHOTOS = ['jpg', 'png', 'webp', 'gif', 'avif', 'heic', 'tif'].map((ending) => `photo.${ending}`);
const folder = scratch();
const remove = (bytes, name = 'file', type = '') => removeMetadata(new Uint8Array(bytes), { name, type });
const cleaned = (name) => Buffer.from(remove(sample(name)).bytes);

test.each(PHOTOS)('%s loses every private text, whatever it is called, and is then left alone', (name) => {
  expect(sample(name).includes('SECRET')).toBe(true);
  expect(cleaned(name).includes('SECRET')).toBe(false);
  expect(remove(cleaned(name))).toBeUndefined();
});

test.skipIf(lacks('exiftool'))(
  'ExifTool finds no place, time or thumbnail, and the same orientation and profile',
  () => {
    const read = (prefix, bytesOf, tags) => {
      for (const name of PHOTOS) writeFileSync(folder.path(prefix + name), bytesOf(name));
      const found = folder.run('exiftool', [
        '-j',
        '-b',
        '-ee',
        ...tags,
        ...PHOTOS.map((name) => prefix + name),
      ]);
      return JSON.parse(found).map(({ SourceFile, ...values }) => values);
    };
    const kept = ['Orientation', 'ICC_Profile', 'ImageSize', 'FrameCount', 'PageCount'];
    const tags = [...kept, 'GPS*', 'DateTimeOriginal', 'ThumbnailImage', 'Warning'].map((tag) =>
      tag === 'Orientation' ? '-EXIF:Orientation' : `-${tag}`,
    );
    const before = read('before-', sample, tags);
    for (const { GPSLatitude } of before) expect(GPSLatitude).toBeDefined();
    expect(Object.keys(before[0])).toEqual(
      expect.arrayContaining(['Orientation', 'ICC_Profile', 'ThumbnailImage']),
    );
    expect(read('after-', cleaned, tags)).toEqual(
      before.map((values) =>
        Object.fromEntries(Object.entries(values).filter(([tag]) => kept.includes(tag))),
      ),
    );
  },
);

test('a video that a phone puts into a HEIC goes too', () => {
  const video = sample('place.mp4');
  const head = Buffer.from('\0\0\0\0mpvd');
  head.writeUInt32BE(8 + video.length);
  const { bytes } = remove(Buffer.concat([sample('photo.heic'), head, video]));
  expect(bytes.subarray(-video.length).some(Boolean)).toBe(false);
});

test.each([
  ['a camera’s raw file', sample('photo.tif'), 'IMG_1.NEF', ''],
  ['a BigTIFF', Buffer.from('II+\0\x08\0\0\0'), 'map.tif', 'image/tiff'],
  ['a HEIC that is cut short', sample('photo.heic').subarray(0, 900), 'a.heic', ''],
  ['a picture of another format', Buffer.from('<svg/>'), 'a.svg', 'image/svg+xml'],
])('%s is said to be beyond cleaning', (_, bytes, name, type) => {
  expect(remove(bytes, name, type)).toEqual({ finding: 'unremovable' });
});

test('a video is marked only if it holds a place, and other files never', () => {
  expect(remove(sample('place.mp4'))).toEqual({ finding: 'place' });
  expect(remove(sample('clip.webm'), 'clip.webm', 'video/webm')).toBeUndefined();
  expect(remove(Buffer.from('LOCATION: GPSLatitude'), 'notes.txt', 'text/plain')).toBeUndefined();
});

test.each([...PHOTOS, 'place.mp4'])(
  'a damaged %s throws nothing, is not written to, and does not swell',
  (name) => {
    const whole = sample(name);
    const place = fc.oneof(fc.nat(whole.length - 1), fc.nat(600));
    const change = fc.tuple(place, fc.oneof(fc.constantFrom(0, 1, 255), fc.nat(255)));
    const property = fc.property(fc.array(change, { maxLength: 8 }), fc.option(place), (changes, cut) => {
      const bytes = new Uint8Array(whole.subarray(0, cut ?? undefined));
      for (const [at, value] of changes) bytes[at] = value;
      const copy = Buffer.from(bytes);
      const length = removeMetadata(bytes, { name, type: '' })?.bytes?.length ?? 0;
      return copy.equals(bytes) && length <= 2 * bytes.length + 1000;
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 300) });
  },
);
