// What the rows of modules say, put to perl.
import { expect, test } from 'vitest';
import { describeEntry } from '../../server/src/features/explain';
import { hover } from '../../server/src/features/hover/hover';
import { rowsOf } from '../../server/src/reference/functions';
import { MODULES } from '../../server/src/reference/modules';
import { atCursor } from '../support/core.mjs';
import { perl, skipWithoutModules } from '../support/scratch.mjs';

const withRows = [...MODULES.values()].filter(({ name }) => rowsOf(name).size > 0);

/** The module to load for a class that has no file of its own, or does not load alone. */
const LOADED_BY = {
  'Path::Class::File': 'Path::Class',
  'Path::Class::Dir': 'Path::Class',
  'XML::LibXML::Document': 'XML::LibXML',
  'GD::Image': 'GD',
  'Archive::Zip::Member': 'Archive::Zip',
  'Mojolicious::Lite': 'Mojolicious::Controller',
};

/** Names that only a subclass or another version has, or that a class gets once it is used. */
const MADE_LATER =
  /^(?:Dancer2::\w+|Mojolicious::Lite::\w+|Mojo::File::spew|CGI::Simple::multi_param|Getopt::Std::Getopts?|IO::Handle::(?:seek|sysseek|tell|binmode)|File::Temp::(?:binmode|dirname))$/;

test.for(withRows)('$name has the functions of its rows', ({ name, exports }, context) => {
  const use = `use ${LOADED_BY[name] ?? name} ();`;
  skipWithoutModules(context, use);
  const exported = [...(exports?.byDefault ?? []), ...(exports?.onRequest ?? [])];
  // A module that only lends its functions has just those that it exports.
  const isLent = ({ module }, short) =>
    module !== name && !/^(?:IO|Text|CGI)::|Handle$|^File::Temp$/.test(name) && !exported.includes(short);
  const names = [...rowsOf(name)].filter(
    ([short, row]) => !isLent(row, short) && !MADE_LATER.test(`${name}::${short}`),
  );
  const { output } = perl(
    `${use} print join ' ', grep { !${name === 'Archive::Zip' ? 'Archive::Zip->new' : name}->can($_) } qw(${names.map(([short]) => short).join(' ')});`,
  );
  expect(output).toBe('');
});

test.each(withRows)('each row of $name has a hover', ({ name }) => {
  for (const [short, row] of rowsOf(name)) {
    const [document, offset] = atCursor(`${name}->‸${short}();`);
    expect(hover(document, offset)?.markdown, short).toContain(
      row.like?.startsWith('-') ? row.summary : row.summary.slice(0, 30),
    );
    expect(describeEntry(row)).toMatch(/\.\n\n[^]*```perl\n.+/);
  }
});

/** For each class, an object; and for each kind of argument, one with which a call on `no/x` has to fail. */
const OBJECTS = {
  'Path::Tiny': "Path::Tiny->new('no/x')",
  'Path::Class::File': "Path::Class::File->new('no/x')",
  'Path::Class::Dir': "Path::Class::Dir->new('no/x')",
  'Mojo::File': "Mojo::File->new('no/x')",
  'IO::File': 'IO::File->new',
  'YAML::Tiny': 'YAML::Tiny->new({})',
  'Archive::Tar': 'Archive::Tar->new',
  'Archive::Zip': 'Archive::Zip->new',
  'XML::LibXML': 'XML::LibXML->new',
  'XML::LibXML::Document': 'XML::LibXML::Document->new',
};
const ARGUMENTS = {
  TO: "'no/y'",
  OUTPUT: "'no/y'",
  MODE: "'<'",
  WANTED: 'sub {}',
  VALUE: '[]',
  DATA: "'x'",
  LIST: "'x'",
  COMMAND: "'no/x'",
  ARGUMENTS: "'no/x'",
};
const IS_OF_CLASS = /^new|^read$/;
const TOUCHES = /^(?:read|write|append|edit|convert|copy|move|list|test)$/;

function failingCall({ module, shortName, self, parameters }) {
  const args = parameters.flatMap((it) => ARGUMENTS[it] ?? (/^(?:PATHS?|FILE|FROM|INPUT)$/.test(it) ? "'no/x'" : []));
  const invocant = self ? OBJECTS[module] : IS_OF_CLASS.test(shortName) ? module : undefined;
  return `${invocant ? `${invocant}->` : `${module}::`}${shortName}(${args.join(', ')})`;
}

const canFail = ({ module, self, parameters, fails, does, opens, shortName }) =>
  fails !== undefined &&
  (opens ?? TOUCHES.test(does)) &&
  (!self || module in OBJECTS) &&
  (self === 'PATH' || parameters.some((it) => /^(?:PATHS?|FILE|FROM|INPUT|OUTPUT)$/.test(it))) &&
  // These make the missing folder, or need a member.
  !/^(?:touchpath|extract)/.test(shortName);

test.for(withRows.filter(({ name, rows }) => rows && [...rowsOf(name).values()].some(canFail)))(
  'the rows of $name fail as they say',
  ({ name }, context) => {
    const use = `use ${LOADED_BY[name] ?? name} ();`;
    skipWithoutModules(context, use);
    const rows = [...new Set(rowsOf(name).values())].filter((row) => row.module === name && canFail(row));
    const tries = rows.map(
      (row) =>
        `$! = 0; $r = eval { ${failingCall(row)} }; print '${row.shortName} ', $@ ? 'dies' : $r ? 'status' : ${row.fails === 'errno' ? "$! ? 'errno' : 'false'" : "'false'"}, "\\n";`,
    );
    const { output } = perl(`${use} ${tries.join('\n')}`);
    expect(output).toBe(rows.map(({ shortName, fails }) => `${shortName} ${fails}\n`).join(''));
  },
);

const PRELUDE = String.raw`sub text { open my $h, '<:raw', $_[0] or die $!; local $/; scalar <$h> } sub opened { open my $h, $_[0], $_[1] or die $!; $h }`;

// Each line is true, beside the file `f`, which has the lines "one" and "two", and the folders `d/` and `empty/`.
const CLAIMS = String.raw`
use File::Basename; basename('a/..') eq '..' && dirname('a/b/') eq 'a' && dirname('a') eq '.' && "@{[ fileparse('a/b.c', qr/\.c/) ]}" eq 'b a/ .c'
use Cwd qw(getcwd abs_path); !defined abs_path('no/x/y') && abs_path('d/..') eq getcwd()
use File::Glob 'bsd_glob'; (bsd_glob('my dir/*'))[0] eq 'my dir/x.log' && (bsd_glob('[d]/a*'))[0] eq 'd/a.txt'
use File::Spec; File::Spec->catpath('v', 'a', 'b') eq 'a/b' && File::Spec->devnull eq '/dev/null'
use POSIX 'strftime'; strftime('%e', gmtime 0) =~ / / && strftime('%c', gmtime 0) =~ / / && strftime('%C%D%F%G%H%I%M%R%S%T%U%V%W%Y%Z%d%g%j%m%s%u%w%y%z', gmtime 0) !~ /\s/
qx($^X -MPOSIX -e 'print "lost"; END { print "end" } POSIX::_exit(0)') eq ''
use File::stat; stat('f')->size == 8 && !defined((stat 'f')[7])
use File::Temp; $p = do { my $t = File::Temp->new; $t->unlink_on_destroy(0); "$t" }; -e $p
use IO::Dir; join(' ', sort { $a cmp $b } IO::Dir->new('d')->read) eq '. .. a.txt b.txt'
use IO::File; $h = IO::File->new_tmpfile; $h->print('x'); $h->seek(0, 0); $h->getline eq 'x'
use Path::Tiny; $p = Path::Tiny->tempdir->child('a'); $q = '' . Path::Tiny->tempfile; !-e $p->parent && !-e $q && length path('f')->digest == 64
use Path::Tiny; path('n/x')->touchpath; -e 'n/x' && !eval { path('no/x/y')->realpath } && path('d/a.txt')->sibling('b') eq 'd/b' && (path('f')->lines({ chomp => 1 }))[0] eq 'one'
use Path::Class; dir('') eq '/' && (file('f')->slurp)[0] eq "one\n" && (file('f')->slurp(chomp => 1))[0] eq 'one' && length file('f')->slurp == 8
use Path::Class; dir('d')->children == 2 && !dir('d')->mkpath && !dir('d')->remove && dir('empty')->remove && dir('d')->rmtree && !file('no')->remove
use Mojo::File qw(path tempdir); use Cwd; path() eq getcwd() && path('d')->child('..') eq 'd/..' && path('.')->list->join(' ') !~ /empty/ && path('no')->list->size == 0 && path('no')->remove && !-e '' . tempdir()->to_string . '/x'
use Mojo::File 'path'; path('f')->copy_to('g') eq 'g' && path('g')->move_to('h') eq 'h' && path('h')->spurt('x')->slurp eq 'x' && path('d/a.txt')->dirname eq 'd'
use File::Slurp; write_file('g', 'a', 'b'); append_file('g', 'c'); (read_file('f'))[0] eq "one\n" && (read_file('f', chomp => 1))[0] eq 'one' && text('g') eq 'abc' && join(' ', sort(read_dir('d', prefix => 1))) eq 'd/a.txt d/b.txt' && read_dir('d')->@* == 2
use File::Slurper qw(read_lines read_dir write_text); (read_lines('f'))[0] eq 'one' && (read_lines('f', 'UTF-8', 0, 1))[0] eq "one\n" && (sort { $a cmp $b } read_dir('d'))[0] eq 'a.txt' && !eval { write_text('g', 'a', 'b'); 1 }
use Text::CSV; $c = Text::CSV->new; $h = opened('>', 'g'); $c->print($h, [1]); $c->say($h, [2]); $early = -s 'g'; close $h; !$early && text('g') =~ /^12\r?\n\z/ && $c->getline(opened('<', 'f'))->[0] eq 'one'
use Text::CSV; !Text::CSV->new->getline(opened('<', \qq{a"b\n})) && !Text::CSV->new->getline(opened('<', \qq{"a\nb"\n})) && !Text::CSV->new->print(opened('<', 'f'), [1])
use JSON; encode_json(["\xe9"]) eq qq{["\xc3\xa9"]} && to_json(["\xe9"]) eq qq{["\xe9"]} && decode_json(qq{["\xc3\xa9"]})->[0] eq "\xe9" && from_json(qq{["\xe9"]})->[0] eq "\xe9"
use YAML qw(DumpFile LoadFile); DumpFile('g', [1]); LoadFile('g')->[0] == 1 && LoadFile(opened('<', 'g'))->[0] == 1
use JSON::PP; $c = JSON::PP->new->canonical; $c->encode(["\xe9"]) eq qq{["\xe9"]} && $c->utf8->encode(["\xe9"]) eq qq{["\xc3\xa9"]} && $c->decode(qq{["\xc3\xa9"]})->[0] eq "\xe9"
$t = "\xc3\xa9"; $bad = "\xe9x"; utf8::decode($t) && $t eq "\xe9" && !utf8::decode($bad) && $bad eq "\xe9x" && !(() = utf8::encode($t)) && $t eq "\xc3\xa9"
use MIME::Base64; encode_base64('x' x 99) =~ /^.{76}\n/ && decode_base64('Cg==') eq "\n" && !eval { encode_base64("\x{100}") }
use Storable qw(nfreeze); nfreeze([10]) =~ /\0/
use Path::Tiny; path('g')->spew_utf8("\xe9"); path('g')->slurp_raw eq "\xc3\xa9" && path('g')->slurp_utf8 eq "\xe9" && readline(path('f')->filehandle) eq "one\n" && !eval { path('f')->filehandle('r') }
use Mojolicious; Mojolicious->new->home->isa('Mojo::File')
use Encode; decode('UTF-8', "\xc3\xa9\n") eq "\xe9\n" && encode_utf8("\xe9\n") eq "\xc3\xa9\n"
use Storable qw(nstore retrieve store_fd); nstore([1], 'g'); $h = opened('>', 'h'); store_fd([1], $h); retrieve('g')->[0] == 1 && !-s 'h'
use Digest::MD5 'md5_hex'; $h = opened('<', 'f'); $d = Digest::MD5->new->addfile($h); eof $h && $d->hexdigest eq md5_hex("one\ntwo\n") && $d->hexdigest eq md5_hex('') && !eval { md5_hex("\x{100}") }
use Digest::SHA 'sha256_hex'; Digest::SHA->new(256)->addfile('f')->hexdigest eq sha256_hex("one\ntwo\n") && !eval { sha256_hex("\x{100}") }
use IO::Compress::Gzip qw(gzip $GzipError); use IO::Uncompress::Gunzip; gzip('f' => 'g'); $z = IO::Uncompress::Gunzip->new('g'); <$z> eq "one\n" && $z->sysread($b, 3) && $b eq 'two' && !gzip('no' => 'h') && $GzipError
use Archive::Tar; $t = Archive::Tar->new; $t->add_files('d'); $t->add_data('../x', 1); "@{[ $t->list_files ]}" eq 'd ../x'
use Archive::Zip; $z = Archive::Zip->new; $z->addFile('f', '../x'); $z->writeToFileNamed('g') == 0 && (Archive::Zip->new('g')->memberNames)[0] eq '../x' && unlink('f') && $z->writeToFileNamed('h') != 0
use IPC::Run3; run3('echo a; exit 3', \undef, \$o) && $? >> 8 == 3 && $o eq "a\n" && run3(['echo', 'a;b'], \undef, \$o) && $o eq "a;b\n"
use IPC::Open3; open3(my $to, my $from, undef, 'echo a >&2'); <$from> eq "a\n"
use IPC::System::Simple qw(run capture capturex); capture('echo a; echo b') eq "a\nb\n" && capture('echo', 'a;b') eq "a;b\n" && !eval { capturex('echo a'); 1 } && !eval { run('false'); 1 }
use XML::LibXML; XML::LibXML->load_xml(string => '<a/>')->toFile('g'); XML::LibXML->load_xml(location => 'g') && XML::LibXML->load_xml(IO => opened('<', 'g')) && !eval { XML::LibXML->load_xml(location => 'no') }
use GD; $i = GD::Image->new(2, 2); $i->colorAllocate(0, 0, 0); $i->png =~ /^\x89PNG\r\n/
use Bio::SeqIO; use Bio::Seq; $s = Bio::Seq->new(-id => 'a', -seq => 'AC'); Bio::SeqIO->new(-file => '>g', -format => 'fasta')->write_seq($s); eval { Bio::SeqIO->new(-file => 'g', -format => 'fasta')->write_seq($s) }; text('g') eq ">a\nAC\n" && !eval { Bio::SeqIO->new(-file => 'no', -format => 'fasta') }
use CGI; CGI->new('page=../a%3Bb')->param('page') eq '../a;b'
use Plack::Request; use Plack::Request::Upload; Plack::Request->new({ QUERY_STRING => 'p=../a&p=b;' })->parameters->get('p') eq 'b' && Plack::Request::Upload->new(filename => '../a;b')->basename eq 'a_b'
use Dancer2::Core::Request::Upload; $u = Dancer2::Core::Request::Upload->new(filename => '../a; b', tempname => 'f'); $u->basename eq 'a; b' && !$u->copy_to('no/x') && $!
package App; use Dancer2; !grep { !App->can($_) } qw(param params splat captures query_parameters body_parameters route_parameters upload)
`;

test.for(CLAIMS.trim().split('\n'))('%s', (claim, context) => {
  skipWithoutModules(context, claim);
  expect(perl(`${PRELUDE}\nmy $verdict = do { ${claim} };\nprint STDOUT $verdict ? 'true' : 'false';`).output).toBe(
    'true',
  );
});
