import { renderMail } from './render-mail';

const HOSTILE = '<img src=x onerror="alert(1)">';

test('a mail shows its figures without SVG, and its words as text', () => {
  const html = renderMail({
    title: HOSTILE,
    subtitle: HOSTILE,
    footer: HOSTILE,
    sections: [
      {
        heading: HOSTILE,
        chart: { kind: 'bars', max: 100, points: [{ label: HOSTILE, value: 37 }] },
        items: [{ text: HOSTILE, detail: HOSTILE, link: `https://chat.test/${HOSTILE}` }],
      },
    ],
  });
  expect(html).not.toMatch(/<(svg|style|img)/);
  expect(html).toMatch(/width="37%".*width="63%".*>37<\/td>/);
});
