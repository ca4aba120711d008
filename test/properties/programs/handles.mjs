// Stretches of a program in which one handle is opened, used and given up. Each is right on every path.
import { block } from './writer.mjs';

const BAREWORDS = ['FH', 'OUT', 'LOG'];

/** `busy` are the names that the code around still needs. */
export function newHandle(w, busy) {
  const free = [...BAREWORDS, '$global'].filter((name) => !busy.includes(name));
  const name = free.length > 0 && w.chance(0.7) ? w.pick(...free) : `$${w.fresh('h')}`;
  const isGlobal = free.includes(name);
  const isShared = isGlobal || w.chance(0.3);
  if (isShared && !isGlobal) w.script.setup.unshift(`my ${name};`);
  const isBareword = BAREWORDS.includes(name);
  return {
    name,
    isGlobal,
    isShared,
    isBareword,
    declared: isShared ? name : `my ${name}`,
    value: isBareword ? `\\*${name}` : name,
  };
}

export function openCall(w, target, mode, path) {
  if (w.chance(0.5)) return w.call('open', target, `'${mode}'`, `'${path}'`);
  return w.call('open', target, `"${mode === '<' ? w.pick('', '<') : mode}${path}"`);
}

export const opening = (w, target, mode, path, part) => w.maybeChecked(openCall(w, target, mode, path), path, part);

export const closing = (w, { name }, part) => w.maybeChecked(w.call('close', name), 'it', part);

/** Runs `code(name, part)` on a handle: here, in a sub that is given it, or in code that knows its name. */
function using(w, handle, code) {
  return w.either(
    () => w.once(code(handle.name, w.script)),
    () => code(handle.name, w.script),
    () => {
      const [part, name] = [w.load === 'none' ? w.script : w.pick(w.script, w.library), w.fresh('use')];
      part.subs.push(`sub ${name} ${block('my ($given) = @_;', code('$given', part), 'return;')}`);
      return [`${name}(${handle.value});`];
    },
    handle.isShared && (() => w.elsewhere(w.partFor(handle), (part) => code(handle.name, part))),
  );
}

const printing = (w, handle) => using(w, handle, (name) => [`print ${name} "${w.fresh('row ')}\\n";`]);

const readingOne = (w, handle) => using(w, handle, (name) => [`print "got ", scalar(<${name}>);`]);

/** Opens the handle on another file, with or without a close first. */
function reopening(w, handle, mode, path) {
  const open = (name, part) => [opening(w, name, mode, path, part)];
  return [...(w.chance(0.6) ? [closing(w, handle)] : []), ...using(w, handle, open)];
}

function closingSomehow(w, handle) {
  const { name } = handle;
  const flag = w.flag();
  return w.either(
    () => [closing(w, handle)],
    () => [closing(w, handle)],
    () => using(w, handle, (given, part) => [closing(w, { name: given }, part)]),
    () => [`close(${name}) if ${flag};`, `close(${name}) unless ${flag};`],
    () => [`if (${flag}) ${block(closing(w, handle))}`, `close(${name}) if defined fileno(${name});`],
    !handle.isBareword && (() => [`close ${name} if ${name};`]),
  );
}

/** Writes one or two files, and shows them once they are whole. */
export function writing(w, busy, nested) {
  const handle = newHandle(w, busy);
  const paths = [w.fresh('out')];
  const work = () => w.some(2, () => (w.chance(0.2) ? nested([...busy, handle.name]) : printing(w, handle)));
  const open = () => opening(w, handle.declared, w.pick('>', '>>'), paths[0]);
  const isOpenedElsewhere = handle.isShared && w.chance(0.15);
  const statements = [
    ...(isOpenedElsewhere
      ? w.elsewhere(w.partFor(handle), (part) => [opening(w, handle.name, '>', paths[0], part)])
      : [open()]),
    ...work(),
  ];
  if (w.chance(0.3)) statements.push(...reopening(w, handle, '>', paths[paths.push(w.fresh('out')) - 1]), ...work());
  const shown = paths.map((path) => `show('${path}');`);
  const inSub = (...ending) => {
    const name = w.fresh('write');
    w.script.subs.push(`sub ${name} ${block(statements, ...ending, 'return;')}`);
    return [`${name}();`];
  };
  // To open the name again closes what it held.
  const readBack = () => [
    opening(w, handle.name, '<', paths.at(-1)),
    `print "back ", scalar(<${handle.name}>) // '';`,
    closing(w, handle),
  ];
  return w.either(
    () => [...statements, ...closingSomehow(w, handle), ...shown],
    () => [...w.once([...statements, ...closingSomehow(w, handle)]), ...shown],
    () => [
      ...inSub(`if (${w.flag()}) ${block(closing(w, handle), 'return;')}`, printing(w, handle), closing(w, handle)),
      ...shown,
    ],
    () => [
      ...statements,
      ...reopening(w, handle, '<', paths.at(-1)),
      `print "back ", <${handle.name}>;`,
      closing(w, handle),
    ],
    () => inSub(`return if ${w.flag()};`, printing(w, handle), closing(w, handle)),
    () => statements,
    !handle.isShared && (() => [block(statements), ...shown]),
    handle.isShared && (() => [...inSub(), ...readBack(), ...shown]),
    handle.isShared && (() => [...statements, ...w.elsewhere(w.script, readBack), ...shown]),
    handle.isShared && (() => [...inSub(`return if ${w.flag()};`, printing(w, handle)), closing(w, handle), ...shown]),
  );
}

function readingAll(w, { name }, busy, nested) {
  const inner = () => (w.chance(0.25) ? nested([...busy, name]) : []);
  const label = w.fresh('ROUND');
  return w.either(
    () => [`while (my $line = <${name}>) ${block('print "$. $line";', inner())}`],
    () => [`for my $line (<${name}>) ${block('print "- $line";', inner())}`],
    () => [`foreach (<${name}>) ${block('print "$. $_";')}`],
    () => [`foreach (<${name}>) ${block('next if /beta/;', 'print;')}`, 'print "$. lines\\n";'],
    () => [block("local $_ = 'kept';", `print "> $_" for <${name}>;`, 'print "$_\\n";')],
    () => [
      `for my $line (<${name}>) ${block('last if $line =~ /beta/;', 'print $line;')}`,
      `print "rest ", <${name}>, "\\n";`,
    ],
    () => [
      `${label}: for my $pass (1, 2) ${block(`for my $line (<${name}>) ${block(`next ${label} if $line =~ /beta/;`, 'print $line;')}`)}`,
    ],
    () => [`print join('|', <${name}>);`],
  );
}

export function reading(w, busy, nested) {
  const handle = newHandle(w, busy);
  // Made only where they are used, since they add subs that count on their open.
  const statements = () => [
    opening(w, handle.declared, '<', w.dataFile()),
    ...(w.chance(0.4) ? readingOne(w, handle) : []),
    ...(w.chance(0.25) ? reopening(w, handle, '<', w.dataFile(['delta', 'beta', 'omega'])) : []),
    ...readingAll(w, handle, busy, nested),
  ];
  return w.either(
    () => [...statements(), ...closingSomehow(w, handle)],
    () => w.once([...statements(), ...closingSomehow(w, handle)]),
    () => w.once(statements()),
    () => [`for my $time (1, 2) ${block(statements(), closing(w, handle))}`],
    () => [
      `if (${openCall(w, handle.declared, '<', w.dataFile())}) ${block(readingOne(w, handle), closing(w, handle))}`,
    ],
  );
}

/** The handle stays open to the end, where an END block adds the last line. */
export function lastWords(w) {
  const handle = { name: 'FINAL', isGlobal: true };
  w.partFor(handle).subs.push('END { print FINAL "finished\\n" }');
  return [opening(w, 'FINAL', '>', 'final'), 'print FINAL "started\\n";'];
}
