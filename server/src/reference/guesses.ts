// What a name suggests where the code behind it is not known. It is the last resort: a guess may keep a rule silent
// or hold a fix back, and never makes an error.

const SUGGESTIONS = {
  /** It reports an error, and leaves the program's variables as they are. */
  error: /(?:^|_|::)(?:err(?:or)?|die|fail|fatal|abort|complain|bail|usage)(?![a-z])|[a-z](?:error|die)$/i,
  stopping: /die|fatal|bail|abort|throw|croak|confess|panic|quit|exit/i,
  failing: /err|fail/i,
  /** A message that can only be about a failure. */
  failureReport: /^\W*(?:error(?!s)|can(?:no|'| no)t|could ?n|unable|fail(?:ed|ure)(?!\w))|\bfailed[\s.:!\0]*$/i,
  cleanup:
    /^DE(?:STROY|MOLISH)$|clean_?up|tear_?down|^_?(?:clean|tidy|purge)|(?:^|_)(?:err(?:or)?|fatal|abort|bail(?:out)?|die|fail(?:ed|ure)?|panic|quit|exit)(?:_|$)/i,
  /** It makes a value safe for the shell. */
  escaping: /quote|escape/i,
  /** It looks at a value, and stops if that is not what it should be. */
  checking: /check|valid|verif|sanit|assert|ensure|untaint|clean|safe|secure/i,
  /** A file that is there only while the program runs. */
  lockFile: /(?<!b)lock|\blck|pid(?![a-z])|pidfile/i,
  temporaryFile: /tmp|temp(?!l)|scratch/i,
  handleWrapper: /open|close|lock/i,
  opening: /open/i,
  closing: /close/i,
  copying: /^(?:.*::)?(?:move|copy|mv|cp)$/,
  removingFolder: /rmdir|rmtree|remove_tree/,
  changingFolder: /chdir|pushd/i,
  /** It takes a lock only to see whether it can. */
  probe: /^_?(?:is|has|can)_|check|test|probe|wait|running|locked|busy/i,
  iterator: /^next|iter/i,
  /** A method that gives something else each time. */
  movingOn: /next|shift|pop|read|get_?line|fetch|new|temp|tmp|create/i,
  handle: /fh|handle|sock|pipe|stream|^in(?:put)?$/i,
  handleVariable: /[fd]h\b|handle/i,
  pattern: /[*?]|glob|pat|mask|dir|path|name/i,
  /** A variable that holds a mode or a command, where a name could be. */
  mode: /cmd|command|pipe|mode|prog|filter|redir|spec\b/i,
  permissions: /^(?:dir_?)?(?:mode|perms?|permissions?)$/i,
  output: /out|err|log|dest/i,
  severalArguments: /opt|arg(?!v)|flag|cmd|command|param|switch|list|files|redir|pipe|glob|pattern/i,
  /** A variable that holds a path. */
  path: /file(?!h)|path|dir(?!ect(?:ion|ive)|ty|h)|folder|fname/i,
  /** A function or a method that changes files or runs a command. */
  fileWork:
    /(?:^|[_:])(?:unlink|rmtree|rmdir|rm|system|exec|spawn|chmod|chown|dircopy|dirmove|[fr]copy|[fr]move|pathrm\w*|pathempty|getstore)(?:_|$)|(?:delete|remove|write|save|move|copy|rename)_?(?:to_?)?(?:file|dir|folder|tree|path)|(?:run|exec(?:ute)?)_?(?:cmd|command|shell)|^IPC::|^run$/i,
  /** A variable that holds the path of `rm`. */
  remover: /(?<![a-z])rm(?![a-z])/i,
  removing: /^(?:remove|delete|erase|purge|move|rename)/i,
  /** It shows or tests what it is given, and does not work on it. */
  reporting:
    /^(?:is|isnt|ok|like|unlike|is_deeply|note|diag|debug|info|warn(?:ing)?|error|fatal|notice|trace|throw|_+|N_+x?|gettext|maketext)$/i,
  random: /^rand$|random|uuid/i,
  backup: /old|bak|prev|backup/i,
  decoding: /^(?:.*::)?decode\w*$|\bBOM\b|_bom/i,
};

export const soundsLike = (name: string | undefined, what: keyof typeof SUGGESTIONS): boolean =>
  SUGGESTIONS[what].test(name ?? '');
