import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { notePackage } from './licenses.js';

const NAME = 'virtual:emoji';
const FOLDER = dirname(createRequire(import.meta.url).resolve('emojibase-data/package.json'));

const read = (file) => JSON.parse(readFileSync(join(FOLDER, 'en', file), 'utf8'));
const capitalised = (text) => text[0].toUpperCase() + text.slice(1);

/** Emojibase adds a selector to some that need none. Such a 👍 would not count with a keyboard's, or the menu's. */
const standard = (emoji) => emoji.replace(/^(\p{Emoji_Presentation})\uFE0F$/u, '$1');

/** The part of Emojibase that the picker uses, in its shape, as a module. So it is hashed and cached like any code. */
export const emojiData = () => ({
  name: 'emoji-data',
  resolveId: (id) => (id === NAME ? `\0${NAME}` : null),
  load(id) {
    if (id !== `\0${NAME}`) return null;
    notePackage(FOLDER);
    return `export default JSON.parse(${JSON.stringify(JSON.stringify(pickerData()))})`;
  },
});

function pickerData() {
  const { groups, subgroups, skinTones } = read('messages.json');
  const categories = groups.filter(({ key }) => key !== 'component');
  const flags = subgroups
    .filter(({ key }) => /^(country|subdivision)-flag$/.test(key))
    .map(({ order }) => order);
  const tones = ['light', 'medium-light', 'medium', 'medium-dark', 'dark'];
  const emojis = read('data.json')
    .filter(({ group }) => categories.some(({ order }) => order === group))
    .sort((a, b) => a.order - b.order)
    .map(({ emoji, group, subgroup, label, version, tags = [], skins }) => ({
      emoji: standard(emoji),
      category: group,
      label: capitalised(label),
      version,
      tags,
      countryFlag: flags.includes(subgroup) || undefined,
      skins:
        skins &&
        Object.fromEntries(tones.map((name, at) => [name, skins.find(({ tone }) => tone === at + 1).emoji])),
    }));
  return {
    locale: 'en',
    emojis,
    categories: categories.map(({ order, message }) => ({ index: order, label: capitalised(message) })),
    skinTones: Object.fromEntries(skinTones.map(({ key, message }) => [key, capitalised(message)])),
  };
}
