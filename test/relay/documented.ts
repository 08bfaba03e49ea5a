import { readFileSync } from 'node:fs';

/** The first block of that language in the relay's manual, or the first after the words `after`. */
export function documented(language, after = '') {
  const manual = readFileSync('docs/relay.md', 'utf8');
  return new RegExp(`${after}.*?^\`\`\`${language}\\n(.*?)^\`\`\``, 'ms').exec(manual)[1];
}
