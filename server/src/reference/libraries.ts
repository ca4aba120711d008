// The `.pl` libraries that come with Perl, and those of Perl 4 that no longer do.

export const COMES_WITH_PERL = /^(?:unicore\/|(?:dumpvar|perl5db|\w+_heavy)\.pl$)/;
export const LEFT_PERL =
  /^(?:abbrev|assert|big(?:float|int|rat)|cacheout|chat2|complete|ctime|dotsh|exceptions|fastcwd|find(?:depth)?|flush|ftp|getcwd|getopts?|hostname|importenv|look|newgetopt|open[23]|pwd|shellwords|stat|syslog|tainted|termcap|timelocal|validate)\.pl$/;
