import { parseDeclaration } from './declarations';
import * as build from './build';
import { parseExpression } from './expressions';
import { MODIFIERS } from './keywords';
import { parseQuoteOperator } from './quotes';
import type { Scanner } from './scanner';
import { parseBlock } from './statements';
import type { Block, Body, Branch, Expression, ExpressionStatement, Foreach, If, Statement, While } from './tree';
import { parseVariable } from './variables';

function branch(start: number, condition: Expression, isNegated: boolean, body: Body): Branch {
  return {
    kind: 'branch',
    start,
    end: Math.max(body.end, condition.end),
    parent: undefined,
    condition,
    isNegated,
    body,
  };
}

function parseBranch(s: Scanner, start: number, isNegated: boolean): Branch {
  s.expect('(');
  const condition = parseExpression(s);
  s.expect(')');
  return branch(start, condition, isNegated, parseBody(s));
}

function parseBody(s: Scanner): Block {
  return s.isOpenEnded && s.peek() === '' ? build.block(s.end + 1, s.end + 1, []) : parseBlock(s);
}

export function parseIf(s: Scanner, start: number, isNegated: boolean): If {
  const branches: If['branches'] = [parseBranch(s, start, isNegated)];
  while (s.eatWord('elsif')) branches.push(parseBranch(s, s.pos - 'elsif'.length, false));
  const otherwise = s.eatWord('else') ? parseBody(s) : undefined;
  return {
    kind: 'if',
    start,
    end: (otherwise ?? branches.at(-1) ?? branches[0]).end,
    parent: undefined,
    branches,
    otherwise,
  };
}

/** `switch (...) {...}` and `case VALUE {...}`: to the model, a block that may run. */
export function parseCase(s: Scanner, start: number): If {
  const condition = s.peek() === '$' ? parseVariable(s) : parseExpression(s);
  const branches: If['branches'] = [branch(start, condition, false, parseBlock(s))];
  const otherwise = s.eatWord('else') ? parseBlock(s) : undefined;
  return { kind: 'if', start, end: (otherwise ?? branches[0]).end, parent: undefined, branches, otherwise };
}

function parseOptional(s: Scanner, closer: string): Expression | undefined {
  const expression = s.peek() === closer ? undefined : parseExpression(s);
  s.expect(closer);
  return expression;
}

function parseContinue(s: Scanner): Block | undefined {
  return s.eatWord('continue') ? parseBody(s) : undefined;
}

export function parseWhile(s: Scanner, start: number, label: string | undefined, isNegated: boolean): While {
  s.expect('(');
  const condition = parseOptional(s, ')');
  const body = parseBody(s);
  const step = parseContinue(s);
  return {
    kind: 'while',
    start,
    end: (step ?? body).end,
    parent: undefined,
    label,
    initial: undefined,
    condition,
    isNegated,
    body,
    step,
  };
}

function parseLoopVariable(s: Scanner): Expression | undefined {
  s.eat('\\');
  const keyword = s.peekWord();
  if (keyword !== 'my' && keyword !== 'our' && keyword !== 'state')
    return s.peek() === '$' ? parseVariable(s) : undefined;
  s.pos += keyword.length;
  return parseDeclaration(s, s.pos - keyword.length, keyword);
}

export function parseForeach(s: Scanner, start: number, label: string | undefined): Foreach | While {
  const variable = parseLoopVariable(s);
  let list: Expression | undefined;
  // Before Perl 5.18, `qw` could stand in for the parentheses.
  if (s.eatWord('qw')) list = parseQuoteOperator(s, s.pos - 2, 'qw');
  else {
    s.expect('(');
    list = s.peek() === ')' || s.peek() === ';' ? undefined : parseExpression(s);
    // The first part of the three is a statement, and so may have a modifier.
    if (list && !variable && (s.eatWord('if') || s.eatWord('unless'))) {
      const condition = parseExpression(s);
      list = build.list('list', list.start, condition.end, [list, condition]);
    }
    if (!variable && s.eat(';')) {
      const condition = parseOptional(s, ';');
      const step = parseOptional(s, ')');
      const body = parseBody(s);
      return {
        kind: 'while',
        start,
        end: body.end,
        parent: undefined,
        label,
        initial: list,
        condition,
        isNegated: false,
        body,
        step,
      };
    }
    list ??= build.list('list', s.pos, s.pos, []);
    s.expect(')');
  }
  const body = parseBody(s);
  const step = parseContinue(s);
  return { kind: 'foreach', start, end: (step ?? body).end, parent: undefined, label, variable, list, body, step };
}

/** `STATEMENT if CONDITION` becomes the same node as `if (CONDITION) { STATEMENT }`, and so for loops. */
export function parseModifier(s: Scanner, body: ExpressionStatement): Statement | undefined {
  const keyword = s.peekWord();
  if (!MODIFIERS.has(keyword)) return undefined;
  s.pos += keyword.length;
  const condition = parseExpression(s);
  const { start } = body;
  const { end } = condition;
  if (keyword.startsWith('for')) {
    return {
      kind: 'foreach',
      start,
      end,
      parent: undefined,
      label: undefined,
      variable: undefined,
      list: condition,
      body,
      step: undefined,
    };
  }
  if (keyword === 'while' || keyword === 'until') {
    const isNegated = keyword === 'until';
    return {
      kind: 'while',
      start,
      end,
      parent: undefined,
      label: undefined,
      initial: undefined,
      condition,
      isNegated,
      body,
      step: undefined,
    };
  }
  const branches: If['branches'] = [branch(start, condition, keyword === 'unless', body)];
  return { kind: 'if', start, end, parent: undefined, branches, otherwise: undefined };
}
