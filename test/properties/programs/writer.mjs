// Puts one program together: its script, its library, and the ways in which either can be made to run some code.

/** Mulberry32. */
function randomFrom(seed) {
  let state = seed >>> 0;
  return () => {
    state = (state + 0x6d2b79f5) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export const block = (...statements) => `{\n${statements.flat().join('\n').replace(/^/gm, '    ')}\n}`;

const SHOW = `sub show { open(my $shown, '<', $_[0]) or die "$_[0]: $!"; local $/; print "$_[0]: ", scalar(<$shown>) // '' }`;

/** How the script gets its library. One that is `hidden` has a name that only the running script can tell. */
const LOADS = {
  none: [],
  required: ["require './common.pl';"],
  hidden: ["require './' . reverse('lp.nommoc');"],
  module: ["use lib '.';", 'use Common;'],
};

class Part {
  subs = [];
  setup = [];
  hooks = { warning: [], signal: [] };

  lines(signal) {
    const { warning, signal: signalled } = this.hooks;
    return [
      ...this.setup,
      ...(warning.length > 0 ? [`$SIG{__WARN__} = sub ${block(warning)};`] : []),
      ...(signalled.length > 0 ? [`$SIG{${signal}} = sub ${block(signalled)};`] : []),
    ];
  }
}

export class Writer {
  script = new Part();
  library = new Part();
  data = {};
  count = 0;

  constructor(seed) {
    this.random = randomFrom(seed);
    this.load = this.pick('none', 'none', 'none', 'required', 'required', 'hidden', 'module');
    this.usesParens = this.chance(0.6);
    this.handler = this.pick('die', 'die', 'bail', 'croak');
    // Perl has one hook for warnings.
    this.warned = this.load === 'none' ? this.script : this.pick(this.script, this.library);
  }

  chance = (share) => this.random() < share;
  pick = (...choices) => choices[Math.floor(this.random() * choices.length)];
  /** Runs one of some functions. */
  either = (...makers) => this.pick(...makers.filter(Boolean))();
  some = (most, make) => Array.from({ length: 1 + Math.floor(this.random() * most) }, make).flat();
  fresh = (stem) => `${stem}${++this.count}`;
  /** A condition that no analysis can decide. */
  flag = () => this.pick('$yes', '$no', '!$no', '@ARGV');
  call = (name, ...args) => (this.usesParens ? `${name}(${args.join(', ')})` : `${name} ${args.join(', ')}`);

  /** A statement that may or may not check its call. */
  maybeChecked(call, what, part = this.script) {
    const handler = part === this.script ? this.handler : 'die';
    return this.chance(0.45) ? `${call};` : `${call} or ${handler}("Cannot use ${what}: $!");`;
  }

  dataFile(lines = ['alpha', 'beta', 'gamma']) {
    const name = `${this.fresh('data')}.txt`;
    this.data[name] = lines.map((line) => `${line}\n`).join('');
    return name;
  }

  /** The script, or its library if that can see the handle. */
  partFor(handle) {
    return this.load !== 'none' && handle.isGlobal && this.chance(0.6) ? this.library : this.script;
  }

  /** Statements that make `code(part)` run once, from somewhere else. It may use only names of the whole file. */
  elsewhere(part, code) {
    const body = code(part);
    const name = this.fresh(this.pick('step', 'work', 'log_error'));
    const turn = this.count;
    const named = () => part.subs.push(`sub ${name} ${block(body, 'return 1;')}`);
    const hooked = (kind, trigger) => () => {
      part.hooks[kind].push(`if ($main::turn == ${turn}) ${block(body)}`);
      return [`$main::turn = ${turn};`, trigger, '$main::turn = 0;'];
    };
    const destroyed = (statements) => () => {
      part.subs.push(`sub Guard${turn}::DESTROY ${block(body)}`);
      return statements(`bless {}, 'Guard${turn}'`);
    };
    return this.either(
      () => named() && [`${name}();`],
      () => named() && [`&${name};`],
      () => named() && [`main->${name};`],
      () => named() && [`(\\&${name})->();`],
      () => part.setup.push(`$main::hook{${name}} = sub ${block(body)};`) && [`$main::hook{${name}}->();`],
      hooked('signal', `kill '${part === this.script ? 'USR1' : 'USR2'}', $$;`),
      part === this.warned && hooked('warning', 'warn "note\\n";'),
      destroyed((object) => [`my $${name} = ${object};`, `undef $${name};`]),
      destroyed((object) => [block(`my $guard = ${object};`)]),
    );
  }

  /** The same statements, run exactly once, inside some construct. */
  once(statements) {
    return this.either(
      () => statements,
      () => statements,
      () => [block(statements)],
      () => [`if ($yes) ${block(statements)}`],
      () => [`if (${this.flag()}) ${block(statements)}`, `else ${block(statements)}`],
      () => [`for my $round (1) ${block(statements)}`],
      () => [`eval ${block(statements, '1;')} or die $@;`],
      () => [`run(sub ${block(statements, 'return;')});`],
    );
  }

  files(statements) {
    const { script, library } = this;
    const head = ['use strict;', ...(this.chance(0.5) ? ['use warnings;', "no warnings 'once';"] : [])];
    const shared = 'our ($yes, $no, $global); ($yes, $no) = (1, 0); $main::turn = 0;';
    const helpers = [SHOW, 'sub run { $_[0]->() }', 'sub bail { print "stopped: @_\\n"; exit 3 }'];
    const main = [
      ...head,
      ...(this.handler === 'croak' ? ['use Carp;'] : []),
      ...LOADS[this.load],
      shared,
      ...script.lines('USR1'),
      ...statements,
      'print "done\\n";',
      ...script.subs,
      ...helpers,
    ];
    const common = [
      ...(this.load === 'module' ? ['package main;'] : []),
      shared,
      ...library.lines('USR2'),
      ...library.subs,
      '1;',
    ];
    const name = this.load === 'module' ? 'Common.pm' : 'common.pl';
    return {
      ...this.data,
      'main.pl': `${main.join('\n')}\n`,
      ...(this.load === 'none' ? {} : { [name]: `${common.join('\n')}\n` }),
    };
  }
}
