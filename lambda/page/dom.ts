type Child = Node | string;

/** Makes an element. A string always becomes text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(onClick: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element('button', '', ...children);
  made.type = 'button';
  made.addEventListener('click', onClick);
  return made;
}

export function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Shows a long list a page at a time, starting on the page that holds the entry `focus`. */
export function paged(total: number, perPage: number, focus: number, draw: (from: number, to: number) => Node): Node {
  if (total <= perPage) return draw(0, total);
  const content = element('div', '');
  const position = element('small', '');
  let from = focus - (focus % perPage);
  const turn = (pages: number): void => {
    from += pages * perPage;
    const to = Math.min(from + perPage, total);
    content.replaceChildren(draw(from, to));
    position.textContent = `${from + 1} to ${to} of ${total}`;
    previous.disabled = from === 0;
    next.disabled = to === total;
    // A disabled button would drop the keyboard's focus.
    if (pages > 0 && next.disabled) previous.focus();
    if (pages < 0 && previous.disabled) next.focus();
  };
  const previous = button(() => turn(-1), 'Previous');
  const next = button(() => turn(1), 'Next');
  turn(0);
  return element('div', '', content, element('div', 'buttons pager', previous, next, position));
}
