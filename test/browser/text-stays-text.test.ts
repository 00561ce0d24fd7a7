import { expectCount, expectText, newProfile, openEditor } from '../support/browser';
import { node, value } from '../support/cases';

const markup = (place) => `<img src=x onerror=alert(1)><b>${place}</b>%{BKY_UNDO}`;
const shown = (place) => new RegExp(markup(place).replace(/[(){}]/g, '\\$&'));

test('markup in a title, tooltip, label, name or value stays text', async () => {
  const profile = await newProfile();
  const json = {
    op: {
      title: markup('title'),
      subtitle: markup('subtitle'),
      category: markup('category'),
      template: `${markup('label')} {{${markup('').slice(0, 28)}}} {{Pick}}`,
      params: {
        [markup('').slice(0, 28)]: { tooltip: markup('tooltip'), input: { type: 'text' } },
        Pick: { input: { type: 'dropdown', options: { [markup('option')]: 1 } } },
      },
    },
  };
  await profile.route('**/strategy/operators/metadata', (route) => route.fulfill({ json }));
  await profile.route('**/strategy/run', (route) =>
    route.fulfill({ json: { value: markup('result'), times: [], series: [] } }),
  );
  await profile.route('**/strategy/check', (route) =>
    route.fulfill({ json: { results: [{ ok: false, error: markup('refusal') }] } }),
  );
  const trader = await openEditor({
    profile,
    source: {
      buy: node('op', { [markup('').slice(0, 28)]: value(markup('v')), Pick: value(1) }),
      sell: node(markup('grey')),
    },
  });
  const { page } = trader;
  const expectShown = async (selector, ...places) => {
    for (const place of places) await expectText(page.locator(selector), shown(place));
    await expectCount(page.locator('img, b'), 0);
  };
  await expectShown('.sb-categories, .blocklyFlyoutLabel', 'category');
  await expectShown('.sb-canvas .blocklySvg', 'v');
  await expectShown('.sb-problems', 'refusal');
  await page.locator('.sb-help-button').first().click();
  await expectShown('.sb-help-card', 'title', 'subtitle', 'tooltip');
  await trader.keys('Escape');
  await trader.button('Run “buy when”').click();
  await expectShown('.sb-bubble', 'result');
  await trader.keys('Escape');
  await trader.button('Zoom to fit').click();
  await trader.menu(trader.block('op'), 'Edit in a form…');
  await expectShown('dialog', 'title', 'tooltip', 'option');
  await trader.keys('Escape');
  await trader.field('op', 'Pick').click();
  await expectShown('.blocklyDropDownDiv', 'option');
  await trader.keys('Escape');
  const { x, y } = await trader.centre(trader.block('op').locator('.blocklyTextInputField').first());
  await page.mouse.move(x, y, { steps: 3 });
  await expectText(page.locator('.blocklyTooltipDiv'), /<b>tooltip<\/b>%\{BKY_UNDO\}/);
  await page.mouse.dblclick(900, 500);
  await expectShown('.sb-suggestions', 'title');
  await trader.keys('Escape');
  await trader.codeBox('Strategy name').fill(markup('name'));
  await trader.button('My strategies').click();
  await expectShown('dialog', 'name');
});
