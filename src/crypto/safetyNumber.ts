/** Twelve groups of five digits, the same on both sides. Each fingerprint gives six, about 100 of its bits. */
export function safetyNumber(a: string, b: string): string[] {
  return [a, b].sort().flatMap((fingerprint) =>
    Array.from({ length: 6 }, (_, group) => {
      const value = Number.parseInt(fingerprint.slice(group * 10, group * 10 + 10), 16);
      return String(value % 100_000).padStart(5, '0');
    }),
  );
}
