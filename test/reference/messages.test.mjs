import { expect, test } from 'vitest';
import { recognise } from '../../server/src/features/explainMessage';
import { MESSAGES } from '../../server/src/reference/messages';
import { RULES } from '../../server/src/rules/catalogue';
import { perl, skipWithoutModules } from '../support/scratch.mjs';
import { PRINTED } from './printed.mjs';

test('every message has a program, and names only rules that exist', () => {
  expect(MESSAGES.map(({ title }) => title).sort()).toEqual(Object.keys(PRINTED).sort());
  expect(MESSAGES.flatMap(({ rules = [] }) => rules).filter((id) => !RULES.has(id))).toEqual([]);
});

const programs = Object.entries(PRINTED).flatMap(([title, all]) => all.map((program) => [title, program]));

test.for(programs)('%s: %j', ([title, program], context) => {
  if (!program.sample) skipWithoutModules(context, program);
  const output = program.sample ?? perl(`use warnings; ${program}`).stderr;
  expect(
    recognise(output).map(({ messages }) => messages[0].title),
    output,
  ).toContain(title);
});
