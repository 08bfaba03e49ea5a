/** A forgery and its verdict, for whoever has to understand a failure. `#n` is a place in what really happened. */
export function described(
  { lines, withheld, moves, repackings, stampings, exporter },
  { log },
  { findings },
) {
  const label = (each) =>
    lines.includes(each) ? lines.indexOf(each) + 1 : log.includes(each) ? `#${log.indexOf(each) + 1}` : '?';
  const row = (each) =>
    [
      `${label(each)}. ${each.honest ? '' : 'dishonest '}${each.type} of ${each.name} (${each.key.label})`,
      `device ${each.device} no. ${each.seq}`,
      ...['prev', 'target', 'under'].map((link) => each[link] && `${link} ${label(each[link])}`),
      `seen [${each.seen.map(label)}]`,
      each.fields.answer ?? each.fields.members?.map(({ name }) => name).join('+'),
      withheld.includes(each) && 'withheld',
    ]
      .filter(Boolean)
      .join(', ');
  return [
    `moves: ${[...moves, ...repackings, ...stampings].join(', ')}; exported as ${exporter.name} (${exporter.key.label})`,
    ...lines.map(row),
    ...findings.map(({ code, message }) => `${code}: ${message}`),
  ].join('\n');
}
