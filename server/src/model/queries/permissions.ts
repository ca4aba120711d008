import type { Node } from '../../syntax/tree';
import type { Argument, IoCall } from '../facts/ioCall';
import type { Model } from '../model';

function placesOfPermissions(model: Model): [IoCall, Argument][] {
  return model.callsTaking('PERMISSIONS', 'MASK').flatMap((call) => {
    const argument = call.args.find(({ parameter }) => parameter === 'PERMISSIONS' || parameter === 'MASK');
    return argument ? [[call, argument]] : [];
  });
}

/** An octal number that is given as a path, while the place of the permissions holds no number. */
const strayMode = (model: Model, { paths }: IoCall, { value }: Argument): Node | undefined =>
  value.number === undefined
    ? paths.find(({ node }) => node.kind === 'number' && isOctal(model, node))?.node
    : undefined;

export const permissionArguments = (model: Model): [IoCall, Argument][] =>
  placesOfPermissions(model).filter(([call, argument]) => !strayMode(model, call, argument));

export function swappedPermissions(model: Model): { call: IoCall; path: Node; mode: Node }[] {
  return placesOfPermissions(model).flatMap(([call, argument]) => {
    const mode = strayMode(model, call, argument);
    return mode ? { call, path: argument.node, mode } : [];
  });
}

/** Modes that people do write in decimal or hexadecimal, knowing what they are. */
const USUAL_MODES = new Set(
  '400 440 444 500 550 555 600 640 644 660 664 666 700 711 750 755 770 775 777 1777'
    .split(' ')
    .map((mode) => parseInt(mode, 8)),
);
const USUAL_MASKS = new Set([0o22, 0o27, 0o77]);

/** A mode whose digits look octal but are not read so: what Perl makes of it, and what was meant. */
export function misreadMode(
  model: Model,
  { value, parameter }: Argument,
): { actual: number; meant: number } | undefined {
  const { source } = value;
  const written = source?.kind === 'string' ? value.text : source?.kind === 'number' ? model.source(source) : undefined;
  const digits = (source?.kind === 'string' ? /^0?([0-7]{1,4})$/ : /^(?:0x|(?!0))([0-7]{1,4})$/).exec(
    written ?? '',
  )?.[1];
  if (digits === undefined) return undefined;
  const actual = Number(written);
  const isUsual =
    !written?.startsWith('0') || written.startsWith('0x')
      ? (parameter === 'MASK' ? USUAL_MASKS : USUAL_MODES).has(actual)
      : false;
  return actual < 8 || isUsual ? undefined : { actual, meant: parseInt(digits, 8) };
}

export const isOctal = (model: Model, number: Node): boolean => /^0o?[0-7]{3,4}$/.test(model.source(number));
