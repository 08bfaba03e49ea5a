import { cleanup, configure } from '@testing-library/react';
import { afterEach } from 'vitest';
import '@testing-library/jest-dom/vitest';

// jsdom has no layout, dialogs or media. These stand in for them; the browser tests cover the real ones.

configure({ asyncUtilTimeout: 30_000 });

window.matchMedia = () => ({ matches: false, addEventListener() {}, removeEventListener() {} });
HTMLDialogElement.prototype.showModal = function () {
  this.open = true;
};
HTMLDialogElement.prototype.close = function () {
  this.open = false;
};
Element.prototype.scrollTo = () => {};
Object.defineProperty(HTMLElement.prototype, 'offsetParent', { get: () => document.body });
window.ResizeObserver = class {
  constructor(callback) {
    this.callback = callback;
  }
  observe(target) {
    const height = target.role === 'log' ? 100_000 : 40;
    setTimeout(() => target.isConnected && this.callback([{ target, contentRect: { width: 600, height } }]));
  }
  unobserve() {}
  disconnect() {}
};

afterEach(() => {
  cleanup();
  localStorage.clear();
  sessionStorage.clear();
  history.replaceState(null, '', '/');
});

// Popovers: a click on a button with `popovertarget` toggles its target.
function togglePopover(element, newState) {
  element.style.display = newState === 'open' ? 'block' : '';
  element.dispatchEvent(Object.assign(new Event('toggle'), { newState }));
}
HTMLElement.prototype.hidePopover = function () {
  setTimeout(() => togglePopover(this, 'closed'));
};
document.addEventListener('click', ({ target }) => {
  const id = target.closest('[popovertarget]')?.getAttribute('popovertarget');
  if (id) togglePopover(document.getElementById(id), 'open');
});
Map.groupBy ??= (items, keyOf) =>
  items.reduce((map, item) => map.set(keyOf(item), [...(map.get(keyOf(item)) ?? []), item]), new Map());
