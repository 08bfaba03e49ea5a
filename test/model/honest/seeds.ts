/** `SEEDS=3,7` replays those. `HISTORIES=2000` runs so many, from `SEED` on. `rare` ones need what few histories do. */
export function seedsOf(usual, rare = []) {
  const { SEED, SEEDS, HISTORIES } = process.env;
  const inARow = Array.from({ length: Number(HISTORIES ?? usual) }, (_, index) => Number(SEED ?? 1) + index);
  return SEEDS?.split(',').map(Number) ?? (HISTORIES ? inARow : [...inARow, ...rare]);
}
