// What every page is made of. Arguments are plain text unless they are named `html`.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { TOOL_VERSION } from '../../../src/results/summary.js';
import { escapeMarkup } from '../../text/text.js';
import { GENERATOR_MARK } from '../files.js';
import { unbroken } from './unbroken.js';

export interface Section {
  readonly id: string;
  /** Short, as it also stands in the navigation bar. */
  readonly title: string;
  /** A section with none is left out. */
  readonly html: string;
}

export interface PageParts {
  readonly title: string;
  readonly subtitle: string;
  /** Cautions that every reader must see, such as "Simulated data". */
  readonly badges?: readonly string[];
  /** What was analysed, for the caption of a table that is copied as LaTeX. By default, the title. */
  readonly setting?: string;
  readonly sections: readonly Section[];
  /** Leaves out the script and its buttons, for a page of tables that is written by the hundred. */
  readonly isStatic?: boolean;
}

/** The build makes these from `browser/`. */
function builtAsset(name: '#page-script' | '#page-style'): string {
  return readFileSync(createRequire(import.meta.url).resolve(name), 'utf8');
}

export function paragraph(text: string, style: 'plain' | 'note' | 'finding' = 'plain'): string {
  return text && `<p class="${style}">${style === 'finding' ? unbroken(text) : escapeMarkup(text)}</p>`;
}

export function factList(facts: readonly (readonly [label: string, value: string])[]): string {
  const rows = facts.map(([label, value]) => `<dt>${escapeMarkup(label)}</dt><dd>${escapeMarkup(value)}</dd>`);
  return `<dl>${rows.join('\n')}</dl>`;
}

/** Links to files beside the page, each with what it holds. */
export function fileList(files: readonly (readonly [path: string, content: string])[]): string {
  const rows = files.map(([path, content]) => {
    const name = escapeMarkup(path);
    return `<dt><a href="${name}">${name}</a></dt><dd>${escapeMarkup(content)}</dd>`;
  });
  return `<dl class="files">${rows.join('\n')}</dl>`;
}

/** Parts that stand side by side where there is room. */
export function sideBySide(...html: string[]): string {
  return html.some(Boolean) ? `<div class="side-by-side">${html.join('\n')}</div>` : '';
}

/** Tables, each as wide as it needs, on as few rows as hold them. */
export function tableRow(...html: string[]): string {
  return `<div class="table-row">${html.join('\n')}</div>`;
}

/** The top of a page: what was found, its picture, and what qualifies them. */
export function opening(textHtml: string, pictureHtml: string, notesHtml: string = ''): string {
  return `<div class="opening"><div>${textHtml}</div>${pictureHtml}<div>${notesHtml}</div></div>`;
}

/** Data for the page's script, which no text in it can break out of. */
export function jsonScript(value: unknown, id?: string, replacer?: (key: string, value: unknown) => unknown): string {
  const json = JSON.stringify(value, replacer).replaceAll('<', '\\u003c');
  return `<script type="application/json"${id ? ` id="${id}"` : ''}>${json}</script>`;
}

/** A page that needs nothing but itself, and is allowed to fetch nothing. */
export function pageHtml({ title, subtitle, badges = [], setting = title, sections, isStatic }: PageParts): string {
  const shown = sections.filter(({ html }) => html.trim() !== '');
  return `<!doctype html>
${GENERATOR_MARK}
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>${builtAsset('#page-style')}</style>
</head>
<body${isStatic ? ' class="static"' : ''}>
<header>
<h1>${unbroken(title)}</h1>
<p>${badges.map((badge) => `<strong class="badge">${escapeMarkup(badge)}</strong> `).join('')}${escapeMarkup(subtitle)}</p>
</header>
<nav aria-label="Parts of this page">${shown.map(({ id, title }) => `<a href="#${id}">${escapeMarkup(title)}</a>`).join('')}</nav>
<main data-setting="${escapeMarkup(setting)}">
${isStatic ? '' : '<noscript><p class="note">Most figures here need JavaScript. Their SVG links work without it.</p></noscript>'}
${shown.map(({ id, title, html }) => `<section id="${id}">\n<h2>${escapeMarkup(title)}</h2>\n${html}\n</section>`).join('\n')}
</main>
<footer>gnss-select ${TOOL_VERSION}<span id="status" role="status"></span></footer>
${isStatic ? '' : `<script>${builtAsset('#page-script')}</script>`}
</body>
</html>
`;
}
