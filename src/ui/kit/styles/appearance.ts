// Puts the chosen theme and text size on the page before anything is drawn, and again when any tab changes them.
// It is built as a classic script of its own, which holds up the first paint. So it imports nothing.

addEventListener('storage', showAppearance);
showAppearance();

function showAppearance(): void {
  try {
    const { dataset } = document.documentElement;
    dataset.theme = localStorage.getItem('countersign.theme') ?? '';
    dataset.text = localStorage.getItem('countersign.text') ?? '';
    // The browser takes the first theme colour whose query holds, and the dark one stands first.
    const query = { dark: 'all', light: 'not all' }[dataset.theme] ?? '(prefers-color-scheme: dark)';
    document.querySelector('[name=theme-color]')?.setAttribute('media', query);
  } catch {
    // Where Web Storage is refused, the system's theme applies.
  }
}

export {};
