/**
 * The world around a hart. It plays three parts at once, and a program uses whichever it was built for: Linux
 * (`ecall`), a debugger (semihosting), and a test bench (`tohost`).
 */
import type { Program, StartOptions } from '../../../contracts/index.js';
import type { Environment } from '../execution/environment.js';
import { HostTargetInterface } from './host-target-interface.js';
import { prepareProcess } from './initial-state.js';
import { Process } from './process.js';
import { Semihosting } from './semihosting.js';
import { isEssentialCall, serveSystemCall } from './system-calls.js';

/** An environment serves the one guest that it prepared. */
export function createEnvironment(program: Program, options: StartOptions): Environment {
  let process: Process;
  let semihosting: Semihosting;
  let testBench: HostTargetInterface | undefined;
  return {
    prepare(guest) {
      process = new Process(guest, program, options.host, options.arguments ?? []);
      for (const warning of program.warnings ?? []) process.warnOnce(warning);
      prepareProcess(process, options);
      semihosting = new Semihosting(process);
      testBench = HostTargetInterface.attach(process);
    },
    systemCall(_, hasHandler, inMachineMode) {
      // A program with a handler is its own operating system, but without `tohost` it has no other way to report.
      if (hasHandler && !(inMachineMode && testBench === undefined && isEssentialCall(process))) return false;
      serveSystemCall(process);
      return true;
    },
    breakpoint: () => semihosting.serve(),
    deviceWritten: (_, address, bytes) => testBench?.written(address, bytes),
  };
}
