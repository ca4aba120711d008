import { window } from 'vscode';

export const counted = (count: number, one: string, many: string): string =>
  `${String(count)} ${count === 1 ? one : many}`;

/** Shows a message, and gives it. The editor would make a link of `[name](target)`. */
export function say(message: string): string {
  void window.showInformationMessage(message.replaceAll('](', '] ('));
  return message;
}
