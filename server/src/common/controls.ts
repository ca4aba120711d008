/** Text with no character left that moves the cursor, breaks the line or turns its direction. Tabs stay. */
export function withoutControls(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\ufffd');
}
