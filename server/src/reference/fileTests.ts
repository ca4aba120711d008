import { byName, type Entry } from './entry';

export interface FileTestEntry extends Entry {
  /** The same test in the shell, where it is not simply the same letter. */
  shell?: string;
}

const TEXTS: Omit<FileTestEntry, 'link'>[] = [
  {
    name: '-e',
    summary: 'True if anything exists at the path.',
    example: 'print "found\\n" if -e $path;',
    trap: 'It follows links, so it is false for a link whose target is missing.',
  },
  {
    name: '-f',
    summary: 'True for a plain file: no directory, device or pipe.',
    example: 'my @files = grep { -f } @paths;',
    trap: 'It follows links, so a link to a plain file passes.',
  },
  {
    name: '-d',
    summary: 'True for a directory.',
    example: 'mkdir $dir or die "Cannot create \'$dir\': $!" unless -d $dir;',
    trap: 'It follows links, so a link to a directory passes. Test `-l` first when you walk a tree.',
  },
  {
    name: '-l',
    summary: 'True for a symbolic link, even a broken one. It is the only test that does not follow links.',
    example: 'print readlink($path), "\\n" if -l $path;',
    trap: '`-l _` dies unless the last look at a file was `lstat` or `-l`.',
    shell: '`-L`, or `-h`',
  },
  {
    name: '-p',
    summary: 'True for a pipe, named or not.',
    example: 'print "input is piped\\n" if -p STDIN;',
    trap: 'Input that is redirected from a file with `<` is no pipe. `! -t STDIN` covers both.',
  },
  {
    name: '-S',
    summary: 'True for a socket.',
    example: 'print "the server has a socket\\n" if -S $path;',
    trap: 'The file stays after its server has gone. Lower-case `-s` is the size.',
  },
  {
    name: '-b',
    summary: 'True for a block device, such as a disk.',
    example: 'print "a disk\\n" if -b $path;',
    trap: 'It does not mean binary. That is `-B`.',
  },
  {
    name: '-c',
    summary: 'True for a character device, such as a terminal or `/dev/null`.',
    example: 'print "a device\\n" if -c $path;',
    trap: 'It does not mean text. That is `-T`.',
  },
  {
    name: '-t',
    summary: 'True if a handle is connected to a terminal.',
    example: "print 'Name? ' if -t STDIN;",
    trap: 'It takes a handle, not a path. With no operand it tests `STDIN`, not `$_`.',
    shell: '`-t 0`, with a number in place of the handle',
  },
  {
    name: '-z',
    summary: 'True if the file exists and is empty.',
    example: 'print "empty\\n" if -z $path;',
    trap: 'It is false for a missing file, so it is not the opposite of `-s`.',
    shell: "`[ -e FILE ] && [ ! -s FILE ]`; the shell's `-z` tests for an empty string",
  },
  {
    name: '-s',
    summary: 'The size in bytes: false for an empty file, `undef` for a missing one.',
    example: 'my $size = -s $path;',
    trap: 'What is still in the buffer of an open handle does not count yet.',
    shell: '`-s`, which is only true or false',
  },
  {
    name: '-r',
    summary: 'True if the effective user may read it.',
    example: 'warn "cannot read $path\\n" unless -r $path;',
    trap: 'The answer can change before you open the file. Open it, and check that instead.',
  },
  {
    name: '-w',
    summary: 'True if the effective user may write to it.',
    example: 'warn "read-only: $path\\n" unless -w $path;',
    trap: 'It is false for a file that does not exist yet, even where you could create it.',
  },
  {
    name: '-x',
    summary: 'True if the effective user may run it, or enter it if it is a directory.',
    example: 'print "a program\\n" if -f $path && -x _;',
    trap: 'It does not mean "exists". That is `-e`.',
  },
  {
    name: '-o',
    summary: 'True if the effective user owns it.',
    example: 'print "mine\\n" if -o $path;',
    trap: 'Owning a file does not mean that it is writable.',
    shell: '`-O`; the shell\'s `-o` means "or", or tests an option',
  },
  {
    name: '-R',
    summary: 'True if the real user may read it.',
    example: 'die "not yours to read\\n" unless -R $path;',
    trap: 'It differs from `-r` only where the real and effective ids differ, as in a setuid program.',
    shell: 'none',
  },
  {
    name: '-W',
    summary: 'True if the real user may write to it.',
    example: 'die "not yours to write\\n" unless -W $path;',
    trap: 'It differs from `-w` only where the real and effective ids differ, as in a setuid program.',
    shell: 'none',
  },
  {
    name: '-X',
    summary: 'True if the real user may run it.',
    example: 'die "not yours to run\\n" unless -X $path;',
    trap: 'It differs from `-x` only where the real and effective ids differ, as in a setuid program.',
    shell: 'none',
  },
  {
    name: '-O',
    summary: 'True if the real user owns it.',
    example: 'die "not your file\\n" unless -O $path;',
    trap: 'It differs from `-o` only where the real and effective ids differ, as in a setuid program.',
    shell: "none; the shell's `-O` is Perl's `-o`",
  },
  {
    name: '-u',
    summary: 'True if the setuid bit is set.',
    example: 'print "runs as its owner\\n" if -u $path;',
    trap: 'It does not say who the owner is. That is `(stat $path)[4]`.',
  },
  {
    name: '-g',
    summary: 'True if the setgid bit is set.',
    example: 'print "runs as its group\\n" if -g $path;',
    trap: 'On a directory the bit means that new files get the group of the directory.',
  },
  {
    name: '-k',
    summary: "True if the sticky bit is set, which in a directory keeps users from deleting each other's files.",
    example: 'print "shared safely\\n" if -k $dir;',
    trap: 'The bit does not keep others from creating a name before you do.',
  },
  {
    name: '-T',
    summary: 'True if the start of the file looks like ASCII or UTF-8 text.',
    example: 'my @texts = grep { -f && -T } @paths;',
    trap: 'It is a guess from the first block. An empty file passes both `-T` and `-B`.',
    shell: 'none; `file` guesses too',
  },
  {
    name: '-B',
    summary: 'True if the start of the file looks binary.',
    example: 'print "skipping $path\\n" if -f $path && -B $path;',
    trap: 'It is a guess from the first block. An empty file and a directory pass too.',
    shell: 'none; `file` guesses too',
  },
  {
    name: '-M',
    summary: 'Days from the last change of the contents to the start of the script, with a fraction.',
    example: 'print "stale\\n" if -M $path > 7;',
    trap: 'It is an age, so a newer file has a smaller number; one changed since the script started is negative.',
    shell: 'none; `A -nt B` is `-M $a < -M $b`',
  },
  {
    name: '-A',
    summary: 'Days from the last access to the start of the script, with a fraction.',
    example: 'print "unused\\n" if -A $path > 30;',
    trap: 'Many systems record reads rarely or never.',
    shell: 'none; see `find -atime`',
  },
  {
    name: '-C',
    summary: 'Days from the last change of the inode to the start of the script, with a fraction.',
    example: 'print "changed today\\n" if -C $path < 1;',
    trap: 'On Unix this is not the age of the file: `chmod` resets it.',
    shell: 'none; see `find -ctime`',
  },
  {
    name: '_',
    summary: 'The file that the last `stat`, `lstat` or file test looked at. Tests of `_` reuse that answer.',
    example: 'print "a full file\\n" if -f $path && -s _;',
    trap: 'Any test or `stat` in between, even inside a sub, changes what it means.',
  },
];

export const FILE_TESTS = byName<FileTestEntry>(
  TEXTS.map((text) => ({ ...text, usage: text.name === '_' ? '_' : `${text.name} FILE`, link: 'functions/-X' })),
);
