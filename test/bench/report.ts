export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const number = (value) => (value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3));

/** Prints one figure beside its baseline. With `atMost` or `atLeast`, it also says whether the target is met. */
export function report(work, { value, baseline = undefined, unit, atMost = undefined, atLeast = undefined }) {
  const judged = baseline ? value / baseline : value;
  const suffix = baseline ? '×' : ` ${unit}`;
  const met = atMost === undefined ? judged >= atLeast : judged <= atMost;
  const target =
    atMost === undefined ? atLeast && `at least ${atLeast}${suffix}` : `at most ${atMost}${suffix}`;
  const parts = [
    `${number(value)} ${unit}`,
    baseline && `baseline ${number(baseline)} ${unit}`,
    baseline && `${judged.toFixed(2)}×`,
    target && `${target}: ${met ? 'met' : 'MISSED'}`,
  ];
  process.stdout.write(`${work}: ${parts.filter(Boolean).join(', ')}\n`);
}
