import type { Arity } from './keywords';

/** Offsets in UTF-16 code units; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

interface Base<Kind extends string> extends Span {
  kind: Kind;
  /** Filled in by the model, which visits every node anyway. */
  parent: Node | undefined;
}

export type Sigil = '$' | '@' | '%' | '&' | '*' | '$#';

/** In `$list[0]` and `$map{a}` the variable has the sigil of its container: `@` and `%`. */
export interface Variable extends Base<'variable'> {
  sigil: Sigil;
  name: string;
  /** Which of the model's symbols this names. */
  slot: number;
}

export interface Dereference extends Base<'dereference'> {
  sigil: Sigil;
  target: Expression | Block;
}

export interface Subscript extends Base<'subscript'> {
  base: Expression;
  bracket: '[' | '{';
  index: Expression;
  isSlice: boolean;
}

/** Literal characters of a string, with their escapes resolved. */
export interface Text extends Base<'text'> {
  value: string;
}

/** A string, a command in backticks, or a pattern in angle brackets. `\Q$x` is a call to `quotemeta`, as in Perl. */
export interface Quoted extends Base<'string' | 'command' | 'glob'> {
  form: 'quotes' | 'heredoc' | 'bare';
  interpolates: boolean;
  body: Span;
  parts: (Text | Expression)[];
}

export interface Pattern extends Base<'pattern'> {
  operator: 'm' | 'qr' | 's' | 'tr';
  body: Span;
  /** What stands between its first delimiters. */
  regex: string;
  interpolated: Expression[];
  replacement: Quoted | Block | undefined;
  flags: string;
}

/** `<$fh>`, `<FH>`, `<>` or `<<>>`. */
export interface Readline extends Base<'readline'> {
  handle: Variable | Word | undefined;
}

export interface NumberLiteral extends Base<'number'> {
  value: number;
}

/** A bareword with no arguments: a handle, a class, a constant or a sub. */
export interface Word extends Base<'word'> {
  name: string;
  /** The model's symbol, where the word is a handle. */
  slot: number;
}

export interface Call extends Base<'call'> {
  /** Without `&` or `CORE::`. */
  name: string;
  prefix: '' | '&' | 'CORE::';
  nameEnd: number;
  /** What stands before the arguments with no comma: the handle of `print`, the block of `map`. */
  indirect: Expression | Block | undefined;
  args: Expression[];
  hasParens: boolean;
}

export interface MethodCall extends Base<'method'> {
  invocant: Expression;
  /** Empty for `$object->$name` and `$code->()`. */
  name: string;
  nameStart: number;
  dynamicName: Expression | undefined;
  args: Expression[];
}

export interface FileTest extends Base<'fileTest'> {
  /** With its dash. */
  name: string;
  operand: Expression | undefined;
}

export interface Unary extends Base<'unary'> {
  operator: string;
  operand: Expression;
}

/** A run of one operator is one node, so that a long chain makes no deep tree. */
export interface Binary extends Base<'binary' | 'logical'> {
  operator: string;
  /** Where the last operator of the run stands. */
  operatorStart: number;
  operands: [Expression, Expression, ...Expression[]];
}

export interface Assignment extends Base<'assignment'> {
  operator: string;
  target: Expression;
  value: Expression;
}

export interface Ternary extends Base<'ternary'> {
  condition: Expression;
  whenTrue: Expression;
  whenFalse: Expression;
}

export interface List extends Base<'list' | 'anonymousArray' | 'anonymousHash'> {
  items: Expression[];
  /** True for parentheses, brackets, braces and `qw`; false for a run of commas. */
  isEnclosed: boolean;
}

export interface Declaration extends Base<'declaration'> {
  keyword: 'my' | 'our' | 'state' | 'local' | 'field';
  target: Expression;
}

export interface Sub extends Base<'sub'> {
  name: string | undefined;
  /** Declarations from a signature, each perhaps with its default assigned. */
  parameters: Expression[];
  body: Block | undefined;
}

export interface BlockExpression extends Base<'do' | 'eval'> {
  body: Block;
}

export interface Try extends Base<'try'> {
  body: Block;
  variable: Declaration | undefined;
  handlers: Block[];
}

/** Where an open-ended parse ran out of text. */
export type Missing = Base<'missing'>;

export type Expression =
  | Variable
  | Dereference
  | Subscript
  | Quoted
  | Pattern
  | Readline
  | NumberLiteral
  | Word
  | Call
  | MethodCall
  | FileTest
  | Unary
  | Binary
  | Assignment
  | Ternary
  | List
  | Declaration
  | Sub
  | BlockExpression
  | Try
  | Missing;

export interface Block extends Base<'block'> {
  statements: Statement[];
}

export interface ExpressionStatement extends Base<'statement'> {
  expression: Expression;
}

export interface Branch extends Base<'branch'> {
  condition: Expression;
  isNegated: boolean;
  body: Body;
}

/** A block, or the statement before a modifier. */
export type Body = Block | ExpressionStatement;

export interface If extends Base<'if'> {
  branches: [Branch, ...Branch[]];
  otherwise: Block | undefined;
}

/** `while`, `until` and the three-part `for`. */
export interface While extends Base<'while'> {
  label: string | undefined;
  initial: Expression | undefined;
  condition: Expression | undefined;
  isNegated: boolean;
  body: Body;
  step: Expression | Block | undefined;
}

export interface Foreach extends Base<'foreach'> {
  label: string | undefined;
  variable: Expression | undefined;
  list: Expression;
  body: Body;
  step: Block | undefined;
}

/** A block that stands alone, which `last` and `next` can leave. */
export interface BareBlock extends Base<'bareBlock'> {
  label: string | undefined;
  /** `BEGIN`, `END`, `defer` and the like. */
  phase: string | undefined;
  body: Block;
}

export interface Package extends Base<'package'> {
  name: string;
  body: Block | undefined;
}

export interface Use extends Base<'use'> {
  keyword: 'use' | 'no';
  /** A module, or a version of Perl. */
  module: string;
  args: Expression | undefined;
}

/** A label before anything but a loop or a block, which only a `goto` can use. */
export interface Label extends Base<'label'> {
  label: string;
}

export interface Format extends Base<'format'> {
  name: string;
}

/** A statement that starts with `or` or `||`. Perl rejects it, but its meaning is plain. */
export interface DetachedOr extends Base<'detachedOr'> {
  expression: Expression;
}

/** Text that the parser stepped over. The block of a broken `if (...) {` is still read. */
export interface Unparsed extends Base<'unparsed'> {
  skipped: Span;
  body: Block | undefined;
}

export type Statement =
  ExpressionStatement | If | While | Foreach | BareBlock | Package | Use | Format | Label | DetachedOr | Unparsed | Sub;

export type Node = Expression | Statement | Block | Branch | Text;

/** The start of an outermost statement, from which the parser can go on. */
export interface Checkpoint {
  start: number;
  /** How many names were declared before it. */
  declarations: number;
  /** How many characters were read before it for statements that failed. */
  wasted: number;
}

export interface Tree {
  text: string;
  root: Block;
  unparsed: Span[];
  comments: Span[];
  /** POD, and what follows `__END__` or `__DATA__`. */
  prose: Span[];
  /** From the line break before the body of a heredoc to the end of its last line. */
  heredocs: Span[];
  /** Set when the text nests deeper than `MAX_NESTING`; the tree is then empty. */
  isTooDeep: boolean;
  /** How the parse went, so that a part of it can be done again. */
  progress: { checkpoints: Checkpoint[]; declarations: [string, Arity][]; wasted: number };
}
