/** A file that is not checked, with a reason that reads after "skipped: ". */
export class Refusal extends Error {}
