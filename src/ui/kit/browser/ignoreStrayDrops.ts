// A browser opens a dropped file in place of the app, unless something takes it.

function ignore(event: DragEvent): void {
  const { dataTransfer, target } = event;
  const taken = event.defaultPrevented || (target instanceof HTMLInputElement && target.type === 'file');
  if (taken || !dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  dataTransfer.dropEffect = 'none';
}

addEventListener('dragover', ignore);
addEventListener('drop', ignore);
