import { plural } from '../formats/wording.ts';
import type { Explanation, Run } from '../solver/explain.ts';
import type { Step } from '../solver/strategies.ts';
import { element, paged } from './dom.ts';

const STEPS_PER_PAGE = 15;
/** Items that take less of the bar than this are drawn as one with their like neighbours. */
const THIN = 1 / 200;
/** From this share of the bar on, an item has room for its number. */
const LABELLED = 1 / 12;
const VERBS = { take: 'takes', skip: 'skips', stop: 'stops at' } as const;

interface View extends Explanation {
  readonly filledWeights: ReadonlySet<number>;
  readonly filledValues: ReadonlySet<number>;
}

/** Alice's and Bob's knapsacks side by side, each with its steps. */
export function drawKnapsacks(explanation: Explanation): HTMLElement[] {
  const { filled, alice, bob, partingItem } = explanation;
  const view = { ...explanation, filledWeights: new Set(filled.weights), filledValues: new Set(filled.values) };
  const legend = element('p', 'legend', element('mark', '', 'filled in*'));
  if (partingItem) legend.append(element('span', 'parting', `item ${partingItem}, where they part`));
  const bars = [drawLoad('Alice, lightest first', alice, view), drawLoad('Bob, best value first', bob, view)];
  const tables = [drawRun('Alice', alice, view), drawRun('Bob', bob, view)];
  // Two rows, so that the bars stay together where the screen has room for only one column.
  return [legend, element('div', 'pair', ...bars), element('div', 'pair', ...tables)];
}

function drawLoad(title: string, { steps, chosen }: Run, view: View): HTMLElement {
  const used = view.capacity - steps[steps.length - 1].room;
  const load = `${plural(chosen.length, 'item')}, ${used} of ${view.capacity}`;
  const bar = drawBar(steps, view);
  bar.role = 'img';
  bar.ariaLabel = `${title}: ${load}`;
  return element('section', 'load', element('h3', '', title), bar, element('small', '', load));
}

/** Opens on the page where the two part. */
function drawRun(player: string, { steps }: Run, view: View): HTMLElement {
  const parting = steps.findIndex((step) => step.item === view.partingItem);
  const drawPage = (from: number, to: number): Node => drawSteps(player, steps.slice(from, to), view);
  return element('section', 'run', paged(steps.length, STEPS_PER_PAGE, Math.max(0, parting), drawPage));
}

function drawBar(steps: readonly Step[], view: View): HTMLElement {
  const segments: { first: number; count: number; share: number; kind: string }[] = [];
  for (const { item, action } of steps) {
    if (action !== 'take') continue;
    const share = view.weights[item - 1] / view.capacity;
    const isFilled = view.filledWeights.has(item) || view.filledValues.has(item);
    const kind = item === view.partingItem ? 'parting' : isFilled ? 'filled' : 'known';
    const last = segments.at(-1);
    // Beyond a thousand pieces even unlike neighbours are joined: no screen could tell them apart.
    const isSpeck = last && last.share < THIN / 5 && share < THIN / 5 && kind !== 'parting' && last.kind !== 'parting';
    if (last && (isSpeck || (last.kind === kind && last.share < THIN && share < THIN))) {
      last.count++;
      last.share += share;
    } else {
      segments.push({ first: item, count: 1, share, kind });
    }
  }
  const bar = element('div', 'bar');
  for (const { first, count, share, kind } of segments) {
    const label = share >= LABELLED ? `${first}${kind === 'filled' ? '*' : ''}` : '';
    const segment = element('span', share >= 2 * THIN ? `${kind} wide` : kind, label);
    segment.style.width = `${100 * share}%`;
    segment.title = count > 1 ? plural(count, 'item') : `item ${first}, weight ${view.weights[first - 1]}`;
    bar.append(segment);
  }
  return bar;
}

function drawSteps(player: string, steps: readonly Step[], view: View): HTMLElement {
  const number = (value: number, isFilled: boolean): HTMLElement =>
    element('td', '', isFilled ? element('mark', '', `${value}*`) : String(value));
  const rows = steps.map(({ item, action, room }) =>
    element(
      'tr',
      item === view.partingItem ? 'parting' : action === 'take' ? '' : 'left',
      element('td', '', `${VERBS[action]} ${item}`),
      number(view.weights[item - 1], view.filledWeights.has(item)),
      number(view.values[item - 1], view.filledValues.has(item)),
      number(room, false),
    ),
  );
  const head = element('tr', '', ...[player, 'Weight', 'Value', 'Room left'].map((name) => element('th', '', name)));
  return element('div', 'steps', element('table', '', element('thead', '', head), element('tbody', '', ...rows)));
}
