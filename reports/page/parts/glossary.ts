// What the methods are, and where they come from.
import { escapeMarkup } from '../../text/text.js';
import { type MethodLabel, methodLabels } from './method-looks.js';
import { paragraph, type Section } from './shell.js';
import { swatch } from './table.js';

const TERMS =
  'A receiver that can follow only N satellites must choose among those in view. Dilution of precision (DOP) says ' +
  'how much their directions magnify range errors: GDOP in position and clock together, PDOP in position, HDOP ' +
  'horizontally and VDOP vertically. It cannot see signal quality, which C/N0, the signal strength, hints at. ' +
  'An epoch is one moment of the data.';

const PAPER =
  'The quasi and recursive methods and their weights are those of “the paper”: V. Satya Srinivas, A. D. Sarma and ' +
  'A. Supraja Reddy, <cite>Weighted Quasi-optimal and Recursive Quasi-optimal Satellite Selection Techniques for ' +
  'GNSS</cite>.';

export function methodsSection(
  ids: readonly string[],
  methods: readonly MethodLabel[] = [],
  moreHtml: string = '',
): Section {
  const lines = ids.map((id) => {
    const { colour, description } = methods.find((method) => method.id === id) ?? methodLabels([id], [])[0];
    return `<dt>${swatch(colour)}${escapeMarkup(id)}</dt><dd>${escapeMarkup(description)}</dd>`;
  });
  const html = `${paragraph(TERMS)}<dl class="glossary">${lines.join('\n')}</dl><p>${PAPER}</p>${moreHtml}`;
  return { id: 'methods', title: 'Methods', html };
}
