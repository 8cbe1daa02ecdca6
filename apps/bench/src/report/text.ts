/** `undefined` was not measured. */
export type Cell = string | number | undefined;

export interface Table {
  title: string;
  columns: string[];
  rows: Cell[][];
}

/** Whole numbers in full, and others to three digits. */
export function formatNumber(value: number): string {
  if (Number.isInteger(value) || Math.abs(value) >= 100) return Math.round(value).toLocaleString('en-US');
  return Math.abs(value) <= 1e-4 ? value.toExponential(1) : value.toPrecision(3);
}

/** Markdown, padded so that it reads in a terminal too. Columns of figures are aligned on the right. */
export function formatTable({ title, columns, rows }: Table): string {
  const lines = [columns, ...rows].map((row) =>
    row.map((cell) => (typeof cell === 'number' ? formatNumber(cell) : (cell ?? '-'))),
  );
  const widths = columns.map((_, k) => Math.max(3, ...lines.map((line) => line[k].length)));
  const isText = columns.map((_, k) => rows.some((row) => typeof row[k] === 'string'));
  const [head, ...body] = lines.map((line) =>
    line.map((text, k) => text[isText[k] ? 'padEnd' : 'padStart'](widths[k])),
  );
  const rule = widths.map((width, k) => '-'.repeat(width - 1) + (isText[k] ? '-' : ':'));
  return `${title}\n\n${[head, rule, ...body].map((line) => `| ${line.join(' | ')} |\n`).join('')}`;
}
