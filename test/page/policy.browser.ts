import { pageUnderTest } from './under-test.ts';

const { visitor, complaints } = pageUnderTest();

it('is forbidden by its policy to send anything, from the worker too, or to run another script', async () => {
  await visitor.press('Sample');
  const violated = await visitor.page.evaluate(async () => {
    const directives = [];
    document.addEventListener('securitypolicyviolation', (event) => directives.push(event.effectiveDirective));
    await fetch('/').catch(() => {});
    for (const attempt of [
      () => new Worker(URL.createObjectURL(new Blob([]))),
      () => trustedTypes.createPolicy('worker', {}),
    ]) {
      try {
        attempt();
      } catch {}
    }
    while (directives.length < 3) await new Promise(requestAnimationFrame);
    return directives;
  });
  expect(violated).toEqual(['connect-src', 'require-trusted-types-for', 'trusted-types']);
  const send = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'sent',
      () => 'refused',
    );
  expect(await visitor.page.workers()[0].evaluate(send, visitor.page.url())).toBe('refused');
  complaints.length = 0;
});
