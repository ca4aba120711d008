export function toOctal(mode: number): string {
  return mode === 0 ? '0' : `0${mode.toString(8).padStart(2, '0')}`;
}

/** Permissions as `ls -l` shows them: `0640` is `rw-r-----`. */
export function toSymbolic(mode: number): string {
  const triple = (shift: number, specialBit: number, specialLetter: string): string => {
    const bits = mode >> shift;
    const special = bits & 1 ? specialLetter : specialLetter.toUpperCase();
    return (bits & 4 ? 'r' : '-') + (bits & 2 ? 'w' : '-') + (mode & specialBit ? special : bits & 1 ? 'x' : '-');
  };
  return triple(6, 0o4000, 's') + triple(3, 0o2000, 's') + triple(0, 0o1000, 't');
}
