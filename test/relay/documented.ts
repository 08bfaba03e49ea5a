import { readFileSync } from 'node:fs';

/** The first block of that language in the relay's manual. */
export const documented = (language) =>
  new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms').exec(readFileSync('docs/relay.md', 'utf8'))[1];
