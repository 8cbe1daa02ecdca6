import { byId } from '../dom.ts';

/** Calls back with each file that is picked, or dropped anywhere on the page. */
export function onFile(open: (file: File) => void): void {
  const picker = byId<HTMLInputElement>('file');
  byId('open').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    if (picker.files?.[0]) open(picker.files[0]);
    picker.value = ''; // so that the same file can be picked again, once it has been mended
  });
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      byId('drop').hidden = type !== 'dragover';
      if (type === 'drop' && event.dataTransfer.files[0]) open(event.dataTransfer.files[0]);
    });
  }
}
