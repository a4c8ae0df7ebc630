/** Values flow through the modelled hardware, so a missing interlock gives a wrong value and the checker names it. */
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../../lab/input/scenario.js';
import { inOrder, InOrderPipeline } from '../../../plugins/cores/in-order/in-order.js';
import { scoreboard, Scoreboard } from '../../../plugins/cores/scoreboard/scoreboard.js';
import { CoreParts } from '../../../plugins/parts/core-parts.js';
import { ReorderBufferRenaming, rob } from '../../../plugins/register-state/reorder-buffer.js';
import { station, TaggedRegisters } from '../../../plugins/register-state/station.js';
import { withAltered, withBroken } from '../../support/broken-plugins.js';
import { run, scenarioOf, workspace } from '../../support/machines.js';

describe('the checker catches', () => {
  it('a scoreboard that writes before an older instruction has read', () => {
    class Hasty extends Scoreboard {
      hasUnreadOperand = () => false;
    }
    const scenario = scenarioOf(
      'fdiv.d f7, f6, f4\n fmul.d f5, f4, f7\n fadd.d f4, f1, f6',
      '{f1: 3.0, f4: 2.0, f6: 12.0}',
    );
    const broken = withBroken(scoreboard, (options, services, { statistics }) => {
      const parts = new CoreParts(services, { depth: options.frontEnd, width: options.issueWidth }, statistics);
      return parts.assemble(new Hasty(options, parts));
    });
    expect(run(scenario, 'cs252-scoreboard').registers.f5).toBe(12);
    // The multiply reads in cycle 44, after the divide's write, and writes eleven cycles later: 15 x 6 for 2 x 6.
    expect(() => run(scenario, { extends: 'cs252-scoreboard', core: 'broken' }, broken)).toThrow(
      /in cycle 55, at instruction 2: "fmul.d f5, f4, f7"[^]*For f5: expected 12 .*, found 90 /,
    );
  });

  it('a register file that takes a broadcast whose tag it no longer holds', () => {
    class Gullible extends TaggedRegisters {
      write(writer) {
        this.file.claim(writer);
        super.write(writer);
      }
    }
    // The add writes x5 first and the multiply last, and the nops let both write before x5 is read.
    const scenario = scenarioOf(
      'mul x5, x6, x7\n add x5, x6, x7\n .rept 14\n nop\n .endr\n mv x8, x5',
      '{x6: 6, x7: 7}',
    );
    const broken = withBroken(station, (_, services) => new Gullible(services, true));
    expect(run(scenario, 'cs252-tomasulo').registers.x8).toBe(13);
    expect(() => run(scenario, { extends: 'cs252-tomasulo', core: { rename: 'broken' } }, broken)).toThrow(
      /at instruction 17: "addi x8, x5, 0"[^]*For x8: expected 13 .*, found 42 /,
    );
  });

  const WRONG_PATH = `
        div  x5, x6, x6
        bnez x5, right
        li   x7, 99
        sw   x7, 0(x8)
        ebreak
 right: mv   x9, x7
        lw   x10, 0(x8)`;
  const speculating = { extends: 'cs252-rob', predictor: 'static', core: { storeWrite: 'atCommit' } };
  const wrongPath = scenarioOf(WRONG_PATH, '{x6: 3, x7: 1, x8: 1024, mem: {1024: 5}}');

  it('a squash that leaves a wrong-path result in the rename map', () => {
    class Forgetful extends ReorderBufferRenaming {
      squash() {}
    }
    const broken = withBroken(rob, (_, services) => new Forgetful({ bypass: true, ownFile: false }, services));
    const scenario = scenarioOf(WRONG_PATH.replace('right: ', 'right: li x11, 7\n'), '{x6: 3, x7: 1, x8: 1024}');
    expect(run(scenario, speculating).registers.x9).toBe(1);
    expect(() => run(scenario, { ...speculating, core: { ...speculating.core, rename: 'broken' } }, broken)).toThrow(
      /"addi x9, x7, 0"[^]*For x9: expected 1 .*, found 7 /,
    );
  });

  it('a wrong-path store that reaches memory', () => {
    const broken = withAltered('memoryOrder', 'forward', (queue) => {
      const storeData = queue.storeData.bind(queue);
      queue.storeData = (store) => {
        queue.hart.memory.store(store.address, 4, store.operands + 1);
        storeData(store);
      };
    });
    expect(run(wrongPath, speculating).registers.x10).toBe(5);
    expect(() => run(wrongPath, { ...speculating, memoryOrder: 'broken' }, broken)).toThrow(
      /For x10: expected 5 .*, found 99 /,
    );
  });

  it('a front end that goes on down the wrong path', () => {
    const broken = withAltered('frontEnd', 'pipeline', (frontEnd) => {
      frontEnd.correct = (branch, cycle) => frontEnd.restart(branch.sequence + 1, branch.predictedPc, cycle, 0);
    });
    expect(() => run(wrongPath, { ...speculating, fetch: 'broken' }, broken)).toThrow(
      /"addi x7, x0, 99"[^]*For its address: expected 0x10014, found 0x10008/,
    );
  });

  it('a pipeline with no load-use interlock', () => {
    const broken = withBroken(inOrder, (options, services, { statistics }) => {
      const parts = new CoreParts(services, { depth: options.frontEnd, width: 1, serialTailCycles: 2 }, statistics);
      const pipeline = new InOrderPipeline(options, parts);
      pipeline.bypass.readyCycle = () => 0;
      return parts.assemble(pipeline);
    });
    const machine = { extends: 'five-stage', core: { use: 'broken', memoryStage: true } };
    expect(() => run(loadScenario('five-stage-load-use', workspace), machine, broken)).toThrow(
      /For x4: expected 6 .*, found 1023 /,
    );
  });
});

describe('the watchdog', () => {
  const source = 'start: nop\n lw x5, 0(sp)\n addi x5, x5, 1';

  it.each(['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'ooo'])(
    'names the load that %s is never allowed to start',
    (preset) => {
      const broken = withAltered('memoryOrder', 'forward', (queue) => (queue.mayAccess = () => false));
      expect(() => run(source, { extends: preset, memoryOrder: 'broken' }, broken)).toThrow(
        /is stuck: nothing has retired since cycle \d+\. The oldest instruction is "lw x5, 0\(x2\)" at 0x10004 \(start\+0x4\), held up by: memory order\./,
      );
    },
  );

  it('also stops a machine that stays busy and gets nowhere', () => {
    const broken = withAltered('memoryOrder', 'forward', (queue) => {
      queue.access = () => {};
      const tick = queue.scheduler.channel(0, () => tick.after(1000));
      tick.after(1000);
    });
    expect(() => run(source, { extends: 'ooo', memoryOrder: 'broken' }, broken)).toThrow(
      /is stuck.*"lw x5, 0\(x2\)".*held up by: data miss/,
    );
  });
});
