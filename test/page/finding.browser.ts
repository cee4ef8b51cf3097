import { toContest } from '../support/cases.ts';
import { MANY, pageUnderTest } from './under-test.ts';

const { visitor } = pageUnderTest();

it('goes to any case by its number, by verdict, and page by page', async () => {
  expect(await visitor.pick(toContest(MANY))).toBe('12000 cases: 10000 Yes, 2000 No.');
  await visitor.choose('No 2000');
  expect((await visitor.texts('.chips label')).slice(0, 2)).toEqual(['6 No', '12 No']);
  await visitor.press('Last cases');
  await visitor.press('Previous cases');
  await visitor.choose('11880 No');
  expect(await visitor.text('h2')).toBe('Case 11880: No');
  await visitor.goTo(10_001);
  expect(await visitor.texts('h2, label:has(:checked)')).toEqual(['All 12000', '10001 Yes', 'Case 10001: Yes']);
  for (const missing of [0, 12_001, 1.5]) await visitor.goTo(missing);
  expect(await visitor.text('h2')).toBe('Case 10001: Yes');
});

it('works by keyboard alone, with one tab stop for the list', async () => {
  await visitor.keys('Tab', 'Enter', 'Tab', 'Tab', 'Control+Home', 'Delete');
  await visitor.page.keyboard.type('7\n2 3\n2 3\n1 2');
  await visitor.keys('Control+Enter', ...Array(5).fill('Tab'), 'ArrowRight', 'ArrowRight');
  expect(await visitor.texts('.chips label')).toEqual(['1 No', '7 No']);
  await visitor.keys('Tab', '3', 'Enter');
  expect(await visitor.text('h2')).toBe('Case 3: Yes');
  await visitor.keys('Tab', 'Tab', 'ArrowRight');
  expect(await visitor.texts('label:has(:focus), h2')).toEqual(['4 Yes', 'Case 4: Yes']);
});

it('turns pages of 20 cases, and stops at both ends', async () => {
  await visitor.enter(toContest(MANY.slice(0, 41)));
  const turn = async (name) => {
    await visitor.page.getByRole('button', { name: `${name} cases` }).press('Enter');
    await visitor.settled();
    return (await visitor.texts('.pager small, .pager [aria-disabled=true]')).join(' ');
  };
  for (const [name, shown] of [
    ['Previous', '1 to 20 of 41 « ‹'],
    ['Next', '21 to 40 of 41'],
    ['Last', '41 to 41 of 41 › »'],
    ['Next', '41 to 41 of 41 › »'],
    ['Previous', '21 to 40 of 41'],
    ['First', '1 to 20 of 41 « ‹'],
  ]) {
    expect([name, await turn(name)]).toEqual([name, shown]);
  }
  await visitor.choose('13 Yes');
  await turn('Next');
  await turn('Previous');
  expect(await visitor.texts('.chips label:has(:checked)')).toEqual(['13 Yes']);
  await visitor.enter(toContest(MANY.slice(0, 40)));
  expect([await turn('Last'), await turn('Next')]).toEqual(Array(2).fill('21 to 40 of 40 › »'));
  await visitor.enter(toContest(MANY.slice(0, 20)));
  expect(await visitor.texts('.pager')).toEqual([]);
});

it('draws the last of the cases that are chosen in quick succession', async () => {
  await visitor.press('Sample');
  await visitor.page.locator('.chips input').evaluateAll((radios) => {
    for (const index of [1, 2, 5]) radios[index].click();
  });
  await visitor.settled();
  expect(await visitor.text('h2')).toBe('Case 6: No');
});
