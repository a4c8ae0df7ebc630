import { expect, test } from 'vitest';
import { fitToLine } from '../../cli/progress.js';

test('the bar stays on one line, even once the terminal has echoed ^C after it', () => {
  expect(`${fitToLine('█'.repeat(100), 60)}^C`).toHaveLength(59);
  expect(fitToLine('a\nb\x1b', 60)).toBe('a b\\x1b');
});
