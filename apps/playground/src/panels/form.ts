import { byId, create } from '../dom.ts';
import { CONDITION_KEYS, type Condition, FIELD_KEYS, type GeometrySource, type Settings } from '../problem/settings.ts';

type Control = HTMLInputElement | HTMLSelectElement;

const LEFT_SIDES: Record<string, string> = { dirichlet: 'u', neumann: 'k ∂u/∂n', robin: 'k ∂u/∂n + a u' };

export const form = byId<HTMLFormElement>('problem');
const list = byId('conditions');

const controlOf = (parent: Element, name: string): Control => parent.querySelector(`[name="${name}"]`) as Control;

function readAll<Key extends string>(parent: Element, keys: readonly Key[]): Record<Key, string> {
  return Object.fromEntries(keys.map((key) => [key, controlOf(parent, key).value])) as Record<Key, string>;
}

function writeAll<Key extends string>(
  parent: Element,
  keys: readonly Key[],
  texts: Partial<Record<Key, string>>,
): void {
  for (const key of keys) {
    const control = controlOf(parent, key);
    control.value = texts[key] ?? '';
    if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
  }
}

/** Fits each condition's fields to its kind, and gives them the places by which the solver's messages name them. */
function refreshConditions(): void {
  [...list.children].forEach((row, index) => {
    const kind = controlOf(row, 'kind').value;
    const place = `boundary[${index + 1}]`;
    controlOf(row, 'sides').dataset.key = place;
    controlOf(row, 'value').dataset.key = `${place}.${kind}`;
    controlOf(row, 'coefficient').dataset.key = `${place}.robin.coefficient`;
    row.ariaLabel = `Condition ${index + 1}`;
    row.querySelector('.remove')?.setAttribute('aria-label', `Remove condition ${index + 1}`);
    row.querySelector('.coefficient')?.toggleAttribute('hidden', kind !== 'robin');
    row.querySelector('.value i')?.replaceChildren(LEFT_SIDES[kind]);
  });
}

function addCondition(condition: Condition): Element {
  const row = document.importNode(byId<HTMLTemplateElement>('condition').content.children[0], true);
  writeAll(row, CONDITION_KEYS, condition);
  row.querySelector('.remove')?.addEventListener('click', () => {
    row.remove();
    byId('add').focus();
    form.dispatchEvent(new Event('input'));
  });
  return list.appendChild(row);
}

export function readForm(geometry: GeometrySource): Settings {
  return {
    geometry,
    ...readAll(form, FIELD_KEYS),
    conditions: [...list.children].map((row) => readAll(row, CONDITION_KEYS)),
  };
}

export function writeForm(settings: Settings): void {
  writeAll(form, FIELD_KEYS, settings);
  list.replaceChildren();
  settings.conditions.forEach(addCondition);
  refreshConditions();
}

export function clearFieldError(): void {
  document.getElementById('field-error')?.remove();
  const control = form.querySelector('[aria-invalid]');
  control?.removeAttribute('aria-invalid');
  control?.removeAttribute('aria-errormessage');
}

/** Puts an error below the field that its message names, and says whether there is one. */
export function showFieldError({ name, message }: Error): boolean {
  const [, named = '', cause = message] = (name !== 'GeometryError' && message.match(/^([\w.[\]]+): (.*)$/s)) || [];
  const place = name === 'GeometryError' ? 'geometry' : name === 'MemoryError' ? 'subdivisions' : named;
  const keyOf = ({ dataset }: HTMLElement): string => dataset.key ?? '';
  const [control] = [...form.querySelectorAll<HTMLElement>('[data-key]')]
    .filter((each) => place.startsWith(keyOf(each)))
    .sort((a, b) => keyOf(b).length - keyOf(a).length);
  if (!control) return false;
  clearFieldError();
  const text = cause === message ? message : cause[0].toUpperCase() + cause.slice(1);
  const note = create('p', { id: 'field-error', class: 'error', role: 'alert' }, text);
  const group = control.closest('.group') as Element;
  group.insertBefore(note, group.querySelector(':scope > .hint'));
  control.ariaInvalid = 'true';
  control.setAttribute('aria-errormessage', note.id);
  control.focus();
  note.scrollIntoView({ block: 'nearest' });
  return true;
}

form.addEventListener('input', refreshConditions);
byId('add').addEventListener('click', () => {
  controlOf(addCondition({}), 'sides').focus();
  form.dispatchEvent(new Event('input'));
});
