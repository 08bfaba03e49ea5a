import axe from 'axe-core';
import { expect } from 'vitest';

/** Every rule of axe that is on by default, and no sideways scrolling. */
export async function expectAccessible(page, screen) {
  await page.evaluate(axe.source);
  const found = await page.evaluate(async () => {
    const finite = document
      .getAnimations()
      .filter(({ effect }) => effect.getTiming().iterations !== Infinity);
    await Promise.allSettled(finite.map(({ finished }) => finished));
    const { violations } = await window.axe.run({
      preload: false,
      rules: { 'target-size': { enabled: true } },
    });
    return {
      violations: violations.flatMap(({ id, nodes }) =>
        nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
      ),
      overflows: document.documentElement.scrollWidth > innerWidth,
    };
  });
  expect(found, screen).toEqual({ violations: [], overflows: false });
}
