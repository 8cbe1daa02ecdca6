const FENCE = /^(<!-- not run\b.*-->\n+)?( *)```(\w*).*\n([\s\S]*?)^ *```$/gm;

/** A page's fenced blocks, without those below a `<!-- not run -->` line. */
export function codeBlocks(text) {
  return [...text.matchAll(FENCE)]
    .filter(([, optOut]) => !optOut)
    .map(({ 2: indent, 3: language, 4: code, index }) => ({
      language,
      code: code.replace(new RegExp(`^${indent}`, 'gm'), ''),
      line: text.slice(0, index).split('\n').length,
    }));
}

/** The targets of a page's links and pictures that are not on the web. */
export function relativeLinks(text) {
  const prose = text.replace(FENCE, '').replace(/`[^`\n]*`/g, '');
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)|\b(?:src|href)="([^"]+)"/g)]
    .map(([, inline, attribute]) => inline ?? attribute)
    .filter((target) => !/^[a-z]+:/i.test(target));
}

/** The anchors of a page's headings, as GitHub spells them. */
export function anchors(text) {
  return [...text.replace(FENCE, '').matchAll(/^#+ +(.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** The arguments of each call of `iffd` in a shell block, directly or through npx or pnpm, up to a pipe or a comment. */
export function iffdCalls(code) {
  const lines = code.replaceAll('\\\n', ' ').matchAll(/^(?:\$ )?(?:(?:npx|pnpm\S*|-\w) )*iffd (.*)$/gm);
  return [...lines].map(([, rest]) => {
    const words = rest.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g);
    const end = words.findIndex((word) => /^[#|>&]/.test(word));
    return words.slice(0, end < 0 ? undefined : end).map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  });
}
