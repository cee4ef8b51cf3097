import type { InputError } from '../formats/input-error.ts';
import { plural } from '../formats/wording.ts';
import { explain } from '../solver/explain.ts';
import { button, byId, element, paged } from './dom.ts';
import { drawKnapsacks } from './knapsacks.ts';
import type { ListedCase, Solved } from './solve-file.ts';

const CASES_PER_PAGE = 40;
const EXTENSIONS = { contest: 'txt', json: 'json', 'json-array': 'json', 'json-lines': 'jsonl' } as const;

const status = byId('status');
const download = byId<HTMLAnchorElement>('download');
const list = byId('cases');
const detail = byId('detail');

export function clearResults(message: string): void {
  status.textContent = message;
  URL.revokeObjectURL(download.href);
  download.hidden = true;
  detail.hidden = true;
  list.replaceChildren();
}

/** `pointAt` leads from an invalid case to its line in the input. */
export function showResults(solved: Solved, pointAt: (error: InputError) => void): void {
  const { tally, cases, warnings } = solved;
  const invalid = tally.invalid > 0 ? `, ${tally.invalid} invalid` : '';
  const notes = warnings.map((warning) => ` Warning: ${warning}.`);
  if (cases.length < tally.cases) notes.push(` The first ${cases.length} are listed; the download has all.`);
  status.textContent = `${plural(tally.cases, 'case')}: ${tally.yes} Yes, ${tally.no} No${invalid}.${notes.join('')}`;
  download.href = URL.createObjectURL(solved.answers);
  download.download = `answers.${EXTENSIONS[solved.format]}`;
  download.hidden = false;
  if (cases.length === 0) return;

  let selected = cases.find((listed) => listed.error) ?? cases[0];
  const caseButton = (listed: ListedCase): HTMLElement => {
    const select = (): void => {
      selected = listed;
      for (const other of list.querySelectorAll('[aria-pressed]')) other.ariaPressed = String(other === made);
      showCase(listed, pointAt);
    };
    const made = button(select, `${listed.number} `, verdictOf(listed));
    made.ariaPressed = String(listed === selected);
    made.ariaLabel = `Case ${listed.number}: ${listed.verdict}`;
    return made;
  };
  const drawPage = (from: number, to: number): Node =>
    element('div', 'buttons', ...cases.slice(from, to).map(caseButton));
  list.replaceChildren(paged(cases.length, CASES_PER_PAGE, selected.number - 1, drawPage));
  showCase(selected, pointAt);
}

function showCase(listed: ListedCase, pointAt: (error: InputError) => void): void {
  const { number, id, instance, error } = listed;
  const heading = element('h2', '', `Case ${number}${id === undefined ? '' : ` (id ${id})`}: `, verdictOf(listed));
  if (error) {
    const show = button(() => pointAt(error), `Show line ${error.place.line}`);
    detail.replaceChildren(heading, element('p', '', error.message), element('div', 'buttons', show));
  } else {
    const explanation = explain(instance);
    const reason = explanation.solvable ? explanation.reason : `The best attempt is shown. ${explanation.reason}`;
    detail.replaceChildren(heading, element('p', '', reason), ...drawKnapsacks(explanation));
  }
  detail.hidden = false;
}

function verdictOf({ verdict }: ListedCase): HTMLElement {
  return element('b', verdict.toLowerCase(), verdict);
}
