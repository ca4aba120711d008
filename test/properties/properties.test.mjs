import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { soundsLike } from '../../server/src/reference/guesses';
import { codeActions } from '../../server/src/features/codeActions';
import { complete } from '../../server/src/features/completion/completion';
import { mentionsOfHandleAt, opensOfHandleAt } from '../../server/src/features/handleUses';
import { hover } from '../../server/src/features/hover/hover';
import { inlayHints } from '../../server/src/features/inlayHints';
import { signatureHelp } from '../../server/src/features/signatureHelp';
import { decode, encode } from '../../server/src/project/encoding';
import { RULES } from '../../server/src/rules/catalogue';
import { PerlDocument } from '../../server/src/features/document';
import { applyEdits } from '../../server/src/rules/editing/edits';
import { BUILTINS } from '../../server/src/syntax/keywords';
import { parse } from '../../server/src/syntax/parse';
import { reparse } from '../../server/src/syntax/reparse';
import { allInside } from '../../server/src/syntax/walk';
import { PROOFS } from '../fixes/proofs.mjs';
import { scriptOf, STATEMENTS } from './statements.mjs';
import { CASES } from '../support/cases.mjs';
import { rulesIn, withAllRules } from '../support/core.mjs';
import { projectOf } from '../support/project.mjs';
import { asDocument, startServer } from '../support/protocol.mjs';
import { compileErrors } from '../support/scratch.mjs';

// `npm run fuzz` runs these far longer, from a new seed.
const scale = Number(process.env.FUZZ_SCALE ?? 1);
const runs = (count) => ({ numRuns: count * scale, seed: Number(process.env.FUZZ_SEED ?? 20_261) });

const SOURCES = [
  ...CASES.map((it) => it.source),
  ...[...RULES.values()].map((it) => it.bad),
  ...PROOFS.map((it) => it[1]),
];
const place = fc.integer({ min: 0, max: 9999 }).map((n) => (text) => Math.floor(((text.length + 1) * n) / 10_000));
const program = fc.integer({ min: 0, max: SOURCES.length - 1 }).map((i) => SOURCES[i]);
const TOKENS = [
  ...'(){}[]<>;,\'"`/\\$@%&*#=-?:|. \n\r\x01é😀',
  ...'<<END \nEND\n \n=pod\n s/ qq{ sub my or if for -> ${ @{[ open __END__'.split(' '),
];
const borrowed = fc.tuple(program, place, fc.nat(60)).map(([text, at, length]) => text.substr(at(text), length));
const mutation = fc.record({
  at: place,
  cut: fc.nat(6),
  text: fc.oneof(fc.constant(''), fc.constantFrom(...TOKENS), borrowed),
});
const asEdit = (source, { at, cut, text }) => ({
  start: at(source),
  end: Math.min(at(source) + cut, source.length),
  text,
});
const mutated = (maxLength) =>
  fc
    .tuple(program, fc.array(mutation, { minLength: 1, maxLength }))
    .map(([source, mutations]) => mutations.reduce((text, it) => applyEdits(text, [asEdit(text, it)]), source));
const prefix = fc.tuple(program, place).map(([text, at]) => text.slice(0, at(text)));

test('any prefix or mutation is analysed without a throw, with ranges inside the text', async () => {
  const property = fc.asyncProperty(fc.oneof(prefix, mutated(5)), place, async (text, at) => {
    const document = withAllRules(text);
    const offset = at(text);
    const whole = { start: 0, end: text.length };
    const completions = await complete(document, offset, { list: async () => [{ name: 'a' }], snippets: 'all' });
    signatureHelp(document, offset);
    const spans = [
      ...document.model.tree.unparsed,
      ...document.findings.flatMap((it) => [it.at, it.cause?.at ?? whole]),
      ...codeActions(document, { span: whole, canPick: true })
        .flatMap((it) => it.more ?? it)
        .flatMap(({ edits }) => (Array.isArray(edits) ? edits : edits())),
      ...completions.flatMap(({ span, imports = [] }) => [span, ...imports]),
      ...inlayHints(document, whole).map((it) => ({ start: it.offset, end: it.offset })),
      hover(document, offset)?.span ?? whole,
      ...opensOfHandleAt(document.model, offset),
      ...mentionsOfHandleAt(document.model, offset).map((it) => it.at),
    ];
    expect(spans.filter(({ start, end }) => !(start >= 0 && start <= end && end <= text.length))).toEqual([]);
  });
  await fc.assert(property, runs(2000));
});

const nodesOf = ({ model }, test) => allInside(model.tree.root, test);

const isInString = (node) =>
  node !== undefined && (/^(string|command|glob|pattern)$/.test(node.kind) || isInString(node.parent));
const wholeProgram = program.filter(
  (text) => !/<<|format /.test(text) && withAllRules(text).model.tree.unparsed.length === 0,
);

/** Words that would mean something to a rule, if they were code. */
const COMMENT = String.raw`# open F, $x; system "$?" or return '.' no_chdir } file_name_is_absolute ^/ "c:\x" Win32 $" = $\ \r \0 BOM decode next shift exist fail move UNLINK => 0 bless $$ sleep goto X:`;

test('comments and layout change no finding', () => {
  const between = fc.constantFrom('\n', '\t  ', '\r\n\n', ` ${COMMENT}\n`, ' '.repeat(700));
  const after = fc.constantFrom('', '\n\n', ` ${COMMENT}\n`, '\n\n=pod\n\nclose F;\n\n=cut\n\n');
  const said = ({ findings }) => findings.map(({ rule, level }) => `${rule.id} ${level}`);
  const property = fc.property(wholeProgram, between, after, fc.integer({ min: 1, max: 3 }), (text, gap, end, step) => {
    const before = withAllRules(text);
    const nodes = nodesOf(
      before,
      (node) => node.parent !== undefined && !isInString(node.parent) && node.kind !== 'text',
    );
    // A blank before a node may be any layout, but for one inside `qw` or angle brackets.
    const isFree = ({ start, parent, form }) =>
      text[start - 1] === ' ' && form !== 'bare' && parent.kind !== 'readline' && !text.startsWith('qw', parent.start);
    const starts = [...new Set(nodes.filter(isFree).map(({ start }) => start))].filter((_, i) => i % step === 0);
    const ends = nodes.filter(
      (node) => node.parent.kind === 'block' && text[node.end - 1] === ';' && !isInString(node),
    );
    const edits = [
      ...starts.map((start) => ({ start, end: start, text: gap })),
      ...ends.map((it) => ({ start: it.end, end: it.end, text: end })),
    ];
    expect(said(withAllRules(applyEdits(text, edits))), applyEdits(text, edits)).toEqual(said(before));
  });
  fc.assert(property, runs(4000));
});

test('renamed variables change no finding', () => {
  const property = fc.property(
    wholeProgram,
    fc.constantFrom('v', 'out', 'cmd', 'count', 'old', 'fh', 'file'),
    (text, stem) => {
      const before = withAllRules(text);
      const { symbols } = before.model.names;
      const lexicals = new Set(
        nodesOf(before, (node) => node.kind === 'variable' && symbols.of(node).declaration).map((it) => it.name),
      );
      // The fields of an object are followed under this name.
      lexicals.delete('self');
      // A name may show what a file is for, be that of a bareword whose sigil was lost, or of the global `%in` of CGI.
      for (const name of lexicals)
        if (
          soundsLike(name, 'lockFile') ||
          soundsLike(name, 'temporaryFile') ||
          symbols.findGlobal('%', name) ||
          symbols.all.some((it) => it.name === `*${name}`)
        )
          lexicals.delete(name);
      const names = [...lexicals];
      const rename = (match, sigil, name) => (lexicals.has(name) ? `${sigil}${stem}_${names.indexOf(name)}` : match);
      expect(rulesIn(withAllRules(text.replace(/([$@%]#?(?: ?\{)?)(\w+)/g, rename)))).toEqual(rulesIn(before));
    },
  );
  fc.assert(property, runs(2500));
});

test('no fix adds a syntax error', () => {
  const property = fc.property(mutated(2), (text) => {
    const document = withAllRules(text);
    const fixes = document.findings.flatMap(({ offers }) => offers());
    // `perl -c` runs what is in a `use` or a BEGIN block, and a mutation could put anything there.
    const isInert = !/BEGIN|\buse\s(?![\w:]+(?: qw\([\w: ]*\)| '[\w:]*')?;)/.test(text);
    // Perl guesses at what follows an unknown word: `rint copy(...)` is a method call until `copy` is imported.
    const isGuess = (it) =>
      it.kind === 'method'
        ? it.start < it.invocant.start
        : it.kind === 'call' && !it.hasParens && !BUILTINS.has(it.name);
    if (nodesOf(document, isGuess).length > 0) return;
    if (fixes.length === 0 || !isInert || document.model.tree.unparsed.length > 0 || compileErrors(text) !== '') return;
    for (const { edits } of fixes) expect(compileErrors(applyEdits(text, edits)), applyEdits(text, edits)).toBe('');
  });
  fc.assert(property, runs(500));
});

test('a tree that is parsed again after each edit is that of a whole parse', () => {
  const programs = fc.array(program, { minLength: 2, maxLength: 8 }).map((texts) => texts.join('\n'));
  const property = fc.property(programs, fc.array(mutation, { minLength: 1, maxLength: 8 }), (source, mutations) => {
    let tree = parse(source);
    for (const it of mutations) {
      tree = reparse(tree, applyEdits(tree.text, [asEdit(tree.text, it)]));
      if (!isDeepStrictEqual(tree, parse(tree.text))) expect(tree).toEqual(parse(tree.text));
    }
  });
  fc.assert(property, runs(1500));
});

/** All that a user could see of a document. */
function shown(document) {
  return document.findings.map(({ rule, level, at, message, cause, offers }) => [
    [rule.id, level, at.start, at.end, message, cause?.at.start],
    offers().map(({ edits, isSafe }) => [isSafe, applyEdits(document.text, edits)]),
  ]);
}

const statement = fc.constantFrom(...STATEMENTS);
const lines = fc.array(statement, { maxLength: 5 });
const layout = fc.tuple(lines, lines, lines, lines, lines, lines).map(scriptOf);
const lineEdit = fc.tuple(place, fc.option(statement), fc.boolean()).map(([at, added, removes]) => (text) => {
  const start = text.lastIndexOf('\n', at(text)) + 1;
  const isWhole = /^.*;\n/.test(text.slice(start));
  return { start, end: removes && isWhole ? text.indexOf('\n', start) + 1 : start, text: added ? `${added}\n` : '' };
});

test('a model that is brought up to date after edits gives the findings and fixes of a fresh one', () => {
  const edit = fc.oneof(
    { weight: 6, arbitrary: lineEdit },
    { weight: 1, arbitrary: mutation.map((it) => (text) => asEdit(text, it)) },
  );
  const source = fc.oneof({ weight: 4, arbitrary: layout }, { weight: 1, arbitrary: program });
  const property = fc.property(source, fc.array(edit, { minLength: 1, maxLength: 8 }), (text, edits) => {
    let document = withAllRules(text);
    for (const editOf of edits) {
      shown(document);
      document = new PerlDocument(applyEdits(document.text, [editOf(document.text)]), document.settings, document);
      expect(shown(document)).toEqual(shown(withAllRules(document.text)));
    }
  });
  fc.assert(property, runs(150));
});

test('so does one that catches up after a run of drafts', () => {
  let drafts = 0;
  const property = fc.property(layout, fc.array(lineEdit, { minLength: 1, maxLength: 8 }), (text, edits) => {
    let document = withAllRules(text);
    for (const editOf of edits) {
      const edited = applyEdits(document.text, [editOf(document.text)]);
      document = new PerlDocument(edited, document.settings, document, undefined, true);
      drafts += Number(document.model.isDraft);
      expect(document.findings.filter(({ at }) => at.end > edited.length)).toEqual([]);
    }
    const exact = new PerlDocument(document.text, document.settings, document);
    expect(shown(exact)).toEqual(shown(withAllRules(exact.text)));
  });
  fc.assert(property, runs(150));
  expect(drafts).toBeGreaterThan(0);
});

test('so does one that calls the subs of a library, and reads data', async () => {
  const property = fc.asyncProperty(
    layout,
    layout,
    fc.array(lineEdit, { maxLength: 6 }),
    async (own, library, edits) => {
      const settle = projectOf({ 'lib.pl': library, 'data.txt': '\ufeffyes\r\n' });
      const head = "require './lib.pl';\nopen DATA_IN, 'data.txt';\nchomp($line = <DATA_IN>);\n";
      let document = await settle(withAllRules(head + own.replace(/^sub /gm, 'sub own_')));
      for (const editOf of edits) {
        shown(document);
        const text = applyEdits(document.text, [editOf(document.text)]);
        document = await settle(new PerlDocument(text, document.settings, document, document.model.projectContext));
        expect(shown(document)).toEqual(shown(await settle(withAllRules(text))));
      }
    },
  );
  await fc.assert(property, runs(60));
});

test('an edit inside a sub leaves what is known of the others', () => {
  const text = (more) =>
    `sub a {\n  open my $in, '<', shift or die;\n}\nsub b {\n  unlink 'x';${more}\n}\na(1);\nb();\n`;
  const before = withAllRules(text(''));
  const [opening, removal] = ['open', 'unlink'].map((name) => before.model.callsTo(name)[0]);
  const { model } = new PerlDocument(text(' my $n = 1;'), before.settings, before);
  expect(model.callsTo('open')[0]).toBe(opening);
  expect(model.callsTo('unlink')[0]).not.toBe(removal);
});

test('an edit keeps the statements that are far from it', () => {
  const text = 'print 1;\n'.repeat(20);
  const before = parse(text).root.statements;
  const tree = parse(text);
  const [first, last] = [tree.root.statements[0], tree.root.statements.at(-1)];
  const { statements } = reparse(tree, `${text.slice(0, 90)}close F;\n${text.slice(90)}`).root;
  expect(statements[0]).toBe(first);
  expect(statements.at(-1)).toBe(last);
  expect(last.start).toBe(before.at(-1).start + 'close F;\n'.length);
});

test('the server after a run of edits agrees with a fresh open', async () => {
  const server = await startServer();
  onTestFinished(server.stop);
  let count = 0;
  const property = fc.asyncProperty(
    program,
    fc.array(mutation, { minLength: 1, maxLength: 20 }),
    async (source, mutations) => {
      const [uri, fresh] = [`untitled:edited-${++count}`, `untitled:fresh-${count}`];
      let text = source;
      await server.open(uri, text);
      mutations.forEach((it, i) => {
        // An editor never puts a cursor between the two halves of a line end or of a character.
        const edit = asEdit(text, { ...it, text: it.text.replace(/[\r\ud800-\udfff]/g, '') });
        const [start, end] = [edit.start, edit.end].map((offset) => asDocument(text).positionAt(offset));
        server.change(uri, i + 2, { range: { start, end }, text: edit.text });
        text = applyEdits(text, [edit]);
      });
      // A change of settings ends the typing, as a rest does, with no wait.
      await server.published(uri, mutations.length + 1);
      server.notify('workspace/didChangeConfiguration', { settings: {} });
      const afterEdits = JSON.stringify(await server.published(uri, mutations.length + 1));
      expect(afterEdits.replaceAll(uri, fresh)).toBe(JSON.stringify(await server.open(fresh, text)));
      for (const it of [uri, fresh]) await server.notify('textDocument/didClose', { textDocument: { uri: it } });
      server.received.length = 0;
    },
  );
  await fc.assert(property, runs(60));
});

test('any bytes come back as they were', () => {
  const piece = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('\uFEFF', 'é', '😀', 'a\0').map((it) => Buffer.from(it)),
  );
  const property = fc.property(fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff]), fc.array(piece), (mark, pieces) => {
    const bytes = Buffer.concat([Buffer.from(mark), ...pieces]);
    expect(Buffer.from(encode(decode(bytes)))).toEqual(bytes);
  });
  fc.assert(property, runs(2000));
});
