// The questions of order that rules and fixes ask, put to two calls named `first` and `second`.
import { expect, test } from 'vitest';
import { precedes, runsBefore } from '../../server/src/model/queries/order';
import { findInside } from '../../server/src/syntax/walk';
import { analyse } from '../support/core.mjs';

function orderIn(text) {
  const { model } = analyse(text);
  const [first, second] = ['first', 'second'].map((name) => findInside(model.tree.root, (it) => it.name === name));
  const [always, may] = [runsBefore, precedes].map((ask) => ask(model, first, second));
  return always ? may && 'always' : may ? 'sometimes' : 'never';
}

test.each([
  ['first(); second();', 'always'],
  ['second() if first();', 'always'],
  ['do { first() } while $c; second();', 'always'],
  ['first() if $c; second();', 'sometimes'],
  ['while ($c) { first() } second();', 'sometimes'],
  ['for (@a) { for (@b) { first() } second() }', 'sometimes'],
  ['for (@a) { if ($c) { first(); last } } second();', 'sometimes'],
  ['if ($c) { first() } if ($d) { second() }', 'sometimes'],
  ['goto ON if $c; first(); ON: second();', 'sometimes'],
  ['eval { risky(); first() }; second();', 'sometimes'],
  ['do { second() } if $c || first();', 'sometimes'],
  ['second(); first();', 'never'],
  ['second() if $c; first();', 'never'],
  ['if ($c) { first() } else { second() }', 'never'],
  ['if ($c) { second() } else { first() }', 'never'],
  ['if ($c) { first(); exit } second();', 'never'],
  ['if ($c) { second(); exit } first();', 'never'],
  ['for (@a) { if ($c) { first(); next } second() }', 'never'],
  ['for (@a) { if ($c) { second(); next } if ($d) { first(); next } }', 'never'],
  ['while ($c) { second() } first();', 'never'],
  ['sub a { first() } second();', 'never'],
])('in %s the first call comes before the second: %s', (text, answer) => {
  expect(orderIn(text)).toBe(answer);
});

test('the code that follows both calls does not change the answer', () => {
  expect(orderIn(`if ($c) { first() } else { second() } ${'other() if $c;'.repeat(500)}`)).toBe('never');
});
