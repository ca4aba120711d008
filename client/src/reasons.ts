// VS Code leaves disabled actions out of the light bulb, so the reason why a finding has no fix would never be seen.
import { CodeAction, type Command } from 'vscode';

export const SHOW_REASON = 'perlFileIO.showReason';

/** An entry that can be chosen, and then shows the reason. */
export function withVisibleReason(action: Command | CodeAction): Command | CodeAction {
  if (!(action instanceof CodeAction) || !action.disabled) return action;
  const visible = new CodeAction(`${action.title}: why?`, action.kind);
  // Without these it is sorted below an entry that changes other lines.
  visible.diagnostics = action.diagnostics;
  visible.command = {
    title: action.title,
    command: SHOW_REASON,
    arguments: [`${action.title}. ${action.disabled.reason}`],
  };
  return visible;
}
