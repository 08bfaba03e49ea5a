/** Less than any keyboard, and more than a scroll bar. */
const COVERED_PX = 40;

/** Safari ignores `interactive-widget`, and lays its keyboard over the page. From now on the page ends above it. */
export function fitAboveKeyboard(viewport: VisualViewport): void {
  const { documentElement: page } = document;
  function fit(): void {
    // Pinching makes the viewport smaller too, and is no reason to move anything.
    const height = viewport.height * viewport.scale;
    const covered = page.clientHeight - height > COVERED_PX;
    page.style.height = covered ? `${height}px` : '';
    // Safari has pushed the page up to show the field.
    if (covered && viewport.scale < 1.01) scrollTo(0, 0);
  }
  viewport.onresize = viewport.onscroll = fit;
  fit();
}
