// Stretches of a program that count on a call's failing, or on a file's old text.
import { closing, newHandle, openCall, opening } from './handles.mjs';
import { block } from './writer.mjs';

/** Reads a file that is not there, and has a way to go on. */
export function optionalFile(w, busy) {
  const handle = newHandle(w, busy);
  const { name } = handle;
  const [path, sub, value] = [w.fresh('absent'), w.fresh('load'), w.fresh('value')];
  const open = `${openCall(w, handle.declared, '<', path)};`;
  const inSub = (...body) => w.script.subs.push(`sub ${sub} ${block(open, ...body)}`);
  return w.either(
    () => [open, `my $${value} = <${name}>;`, `$${value} = "none\\n" unless defined $${value};`, `print $${value};`],
    () => [open, `my $${value} = <${name}>;`, `$${value} ${w.pick('||=', '//=')} "none\\n";`, `print $${value};`],
    () => [open, `my @${value} = <${name}>;`, `close(${name});`, `print @${value} ? @${value} : "empty\\n";`],
    () => [open, `if (${w.pick('-f', '-s', 'fileno')} ${name}) { print <${name}> } else { print "nothing\\n" }`],
    () => [open, `if (eof(${name})) { print "nothing\\n" }`],
    () => [
      `my $${value} = 0;`,
      open,
      `while (my $line = <${name}>) { $${value}++ }`,
      `print "no lines\\n" if $${value} == 0;`,
    ],
    () => [
      `my %${value} = (colour => 'red');`,
      open,
      `while (my $line = <${name}>) { $${value}{$1} = $2 if $line =~ /(\\w+)=(\\w+)/ }`,
      `print "$${value}{colour}\\n";`,
    ],
    () => inSub(`my $line = <${name}>;`, 'return $line;') && [`print ${sub}() || "default\\n";`],
    () => inSub(`return <${name}>;`) && [`my @${value} = ${sub}();`, `print "no rows\\n" unless @${value};`],
    () =>
      inSub(`while (my $line = <${name}>) { return 1 if $line =~ /x/ }`, 'return 0;') && [
        `print "allowed\\n" unless ${sub}();`,
      ],
    () => [open, `my $${value} = <${name}>;`, opening(w, name, '>', path), `print ${name} "1\\n";`, closing(w, handle)],
  );
}

/** Writes a file over in place, with text that is never shorter. */
export function update(w, busy) {
  const handle = newHandle(w, busy);
  const { name } = handle;
  const [path, sub] = [w.dataFile(), w.fresh('update')];
  const write = w.pick(
    [`print ${name} @rows;`],
    [`print ${name} @rows if ${w.flag()};`],
    [`return if ${w.flag()};`, `print ${name} @rows;`],
    [`if (${w.flag()}) ${block(`print ${name} @rows;`)}`],
    [`print ${name} @rows[0, 1];`],
    ['my @head = @rows[0 .. 1];', `print ${name} @head;`],
    [`for my $row (@rows) ${block(`print ${name} $row;`, 'last if $row =~ /beta/;')}`],
    [`for my $row (@rows) ${block(`print ${name} $row;`)}`],
  );
  const rewind = w.maybeChecked(w.call('seek', name, 0, 0), path);
  const body = [opening(w, handle.declared, '+<', path), `my @rows = <${name}>;`, 's/alpha/ALPHA/ for @rows;', rewind];
  w.script.subs.push(`sub ${sub} ${block(body, write, closing(w, handle), 'return;')}`);
  return [`${sub}();`, `show('${path}');`];
}

export function housekeeping(w, busy) {
  const handle = newHandle(w, busy);
  const [path, folder, value] = [w.fresh('file'), w.fresh('folder'), w.fresh('name')];
  const make = (name) => [opening(w, handle.declared, '>', name), `print ${handle.name} "x\\n";`, closing(w, handle)];
  const list = w.dataFile([w.dataFile(), w.dataFile(['other'])]);
  const each = (...body) => [
    block(`open(my $list, '<', '${list}') or die "${list}: $!";`, `while (my $${value} = <$list>) ${block(body)}`),
  ];
  return w.either(
    () => [`unlink '${path}';`],
    () => [`unlink '${path}';`, ...make(path), `unlink '${path}';`, `unlink '${path}';`],
    () => [`rename '${path}', '${path}.old';`, ...make(path)],
    () => [`mkdir '${folder}';`, `mkdir '${folder}';`, ...make(`${folder}/${path}`), `rmdir '${folder}';`],
    () => [`chdir '${folder}';`, `mkdir '${folder}' unless -d '${folder}';`, `rmdir '${folder}';`],
    () =>
      each(
        `${w.call('open', handle.declared, `$${value}`)} or die "$${value}: $!";`,
        `print <${handle.name}>;`,
        `print "from $${value}";`,
      ),
    () => each(`${w.call('open', handle.declared, `"<$${value}"`)};`, `print <${handle.name}>;`, closing(w, handle)),
    () =>
      each(
        `$${value} =~ s/^x//;`,
        `${w.call('open', handle.declared, `"cat $${value} |"`)};`,
        `print <${handle.name}>;`,
        closing(w, handle),
      ),
  );
}
