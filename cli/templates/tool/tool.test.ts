import assert from 'node:assert/strict';
import { test } from 'node:test';
import { drive } from 'runeframe/testing';
import { createTool } from './tool.tsx';

test('a task is added and ticked off', () => {
  const tool = drive(createTool()).type('Water the plants\n');
  assert.match(tool.text(), /2 left/);
  tool.press('tab', 'down', 'enter');
  assert.match(tool.text(), /\[x\] Water the plants/);
  assert.match(tool.text(), /1 left/);
});
