import { button, choice, choices, element } from './dom.ts';
import type { Field } from './field.ts';
import { drawKnapsacks } from './knapsacks.ts';
import type { Remote } from './remote.ts';
import type { Author, CaseView, Drawing, Excerpt, Fault, FieldName, Verdict } from './views.ts';

export type Fields = Readonly<Record<FieldName, Field>>;

const TONES: Partial<Record<Verdict, string>> = { Yes: 'good', Right: 'good', 'Not judged': 'faint' };
const AUTHORS = { user: 'Your answer', solver: "The solver's answer" } as const;

/** The card that shows one case. */
export class Detail {
  readonly root = Object.assign(element('article', 'card'), { id: 'detail' });
  private readonly remote: Remote;
  private readonly fields: Fields;
  private readonly isJudged: boolean;
  private wanted: { number: number; author: Author } | undefined;

  constructor(remote: Remote, fields: Fields, isJudged: boolean) {
    this.remote = remote;
    this.fields = fields;
    this.isJudged = isJudged;
  }

  /** A large case takes a while. Of those asked for meanwhile, only the last is drawn. */
  async show(number: number, author: Author = 'user'): Promise<void> {
    const { root } = this;
    this.wanted = { number, author };
    root.dataset.wait = `Working on case ${number}…`;
    if (root.ariaBusy === 'true') return;
    root.ariaBusy = 'true';
    for (let drawn: object | undefined; drawn !== this.wanted; ) {
      drawn = this.wanted;
      const parts = await this.draw(await this.remote.call('show', this.wanted.number, this.wanted.author));
      const hadFocus = root.contains(document.activeElement);
      root.replaceChildren(...parts);
      if (hadFocus) root.querySelector<HTMLElement>(':checked')?.focus();
    }
    root.ariaBusy = 'false';
  }

  private async draw({ number, id, verdict, fault, isReplayable, drawing }: CaseView): Promise<HTMLElement[]> {
    const heading = element('h2', '', `Case ${number}${id === undefined ? '' : ` (id ${id})`}: `, drawVerdict(verdict));
    if (!drawing) return [heading, ...(fault ? drawFault(fault, this.fields) : [])];
    const parts: HTMLElement[] = [heading];
    const ruling = fault && `${fault.message[0].toUpperCase()}${fault.message.slice(1)}.`;
    if (ruling) parts.push(element('p', '', ruling));
    if (isReplayable) {
      const tabs = (['user', 'solver'] as const).map((author) =>
        choice('author', author === drawing.author, () => this.show(number, author), AUTHORS[author]),
      );
      parts.push(choices('tabs', 'Whose answer', tabs));
    }
    if (drawing.reason !== ruling) parts.push(element('p', '', this.captionOf(drawing)));
    const knapsacks = await drawKnapsacks(drawing, (player, from, to) =>
      this.remote.call('steps', number, drawing.author, player, from, to),
    );
    return [...parts, ...knapsacks];
  }

  private captionOf({ author, solvable, reason }: Drawing): string {
    if (author === 'user') return reason;
    if (!this.isJudged) return solvable ? reason : `Below is the best attempt. ${reason}`;
    return `The solver says ${solvable ? 'Yes. Below is its answer' : 'No. Below is its best attempt'}. ${reason}`;
  }
}

export function drawVerdict(verdict: Verdict): HTMLElement {
  return element('b', TONES[verdict] ?? 'bad', verdict);
}

/** What is wrong, the place, and the way on from there. */
export function drawFault({ message, field, excerpt, isUnreadable }: Fault, fields: Fields): HTMLElement[] {
  const parts: HTMLElement[] = [element('p', 'fault', message)];
  const offer = (label: string, act: () => void): number => parts.push(element('div', '', button(act, label)));
  if (excerpt) parts.push(drawExcerpt(excerpt));
  if (excerpt && fields.input.box.value) offer(`Edit line ${excerpt.line}`, () => fields.input.select(excerpt.line));
  if (field && isUnreadable) offer('Open it again', () => fields[field].pick());
  return parts;
}

function drawExcerpt({ line, lines }: Excerpt): HTMLElement {
  const rows = lines.map(({ number, before, word, after }) => {
    const text = element('code', '', before, element('u', '', word), after);
    return element('div', number === line ? 'at' : '', element('small', '', String(number)), text);
  });
  return element('div', 'excerpt', ...rows);
}
