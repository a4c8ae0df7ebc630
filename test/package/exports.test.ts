import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, normalize, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** A snapshot, types included. Each name is a promise to users: add one deliberately, and never remove one. */
const PROMISED = {
  '.': `
    CompareOptions Comparison Input LoadedPlugins Machine MachineDescription MachineInput MachineOptions ReplayOptions
    ReplayResult Run RunOptions RunResult SweepOptions SweepPoint SweepResults TagbusError TimelineRow TrapOptions
    TrapReport compare loadPlugins replay run show start sweep`,
  './kernel': `
    CONTEXT Channel Clock Composer Counter EventHandle Handler Histogram Kind KindOptions NO_EVENT PARAMETERS Plugin
    PluginContext PluginLookup Probe Probes Process Random Registry ResolvedSelection SLEEP Scheduler Scope Section
    SectionContext Selection ServicesOf Shorthand Statistics Step TagbusError Token UNLIMITED ValuesOf choice
    concatenateBytes countOf defineKind definePlugin flag integer integerOr isMapping limit optionalInteger
    optionalPlugin plainCharacters plugin pluginList policy quote readSettings suggest suggestOrList token`,
  './contracts': `
    ALIAS_ANALYSIS ANY_BRANCH Access Address AliasAnalysis AssemblyChoices AssemblyOptions AutomatonForm BOOLEAN_COUNT
    BRANCH_PROFILER BRANCH_RECOVERY BUILD_DEFAULT BUS_ARBITRATION Before Branch BranchKind BranchProfiler BranchRecovery
    BusArbitration CACHE CLASS_NAMES CLOCK COMMIT_POLICY CORE CacheAccess Calculation Cell Charges CommitPolicy Core
    CoreWidth CounterInspection CycleCause DATA_PORT DECODERS DEFAULT_INSTRUCTION_SET DEPENDENCE_DETECTOR
    DEPENDENCE_PREDICTOR DISPATCH_RULE Decoders DependenceDetector DependencePredictor Direction DispatchRule
    DispatchState FIRST_BOOLEAN FIRST_FLOAT_REGISTER FIRST_SCRATCH FRONT_END FileError FrontEnd FrontEndShape Future
    Guard Guess GuestExit GuestFile GuestFiles GuestMemory HART HIT_PREDICTION Handover Hart HitPrediction Hold Holds
    Host INSTRUCTION_PORT INSTRUCTION_SET ISSUE_PORTS InFlight IncludedFile InitialValue Inspection Instruction
    InstructionSet InstructionWindow IssuePorts LookAhead Lookup MAIN_MEMORY MAX_IN_FLIGHT MAX_LATENCY MAX_SCRATCH
    MEMORY_ORDER MachineEvents Measuring MemoryClient MemoryLevel MemoryOrder MemoryOrderEvent NEVER NEXT_LEVEL
    NextStates OBSERVER OPERATION_CLASS_COUNT OP_REGISTER_COUNT ORACLE OUTSIDE_GROUP Observer Op OpKind OperationClass
    Oracle PENDING PREDICTOR PREDICTORS PREDICTOR_ROLES PREFETCHER PROBES Phase Pins PipelinedLoop PluginEvent Predictor
    PredictorRole PrefetchPort Prefetcher Program REGISTER_COUNT REGISTER_JUMP REGISTER_STATE REPLACEMENT RESULT_BUSES
    RegisterState Replacement ReplacementPolicy Requester Resource ResultBuses ResultOrder Route SCHEDULER SELECTION
    SLOTS_PER_RECORD STAGES STATIC_SCHEDULER STATIONS STATION_ALLOCATION STATISTICS STORE_PATH ScheduledCode Segment
    SelectionPolicy ShadowHart Slot Stage StageLabels StartOptions StaticScheduler StationAllocation StationGroup
    StationGroupState Storage StorePath Subject SymbolicAccess Table TagNames TargetInspection TargetModel Timing
    Translation TrapRegisters TrapRequests TrapState Traps UNITS UNRESOLVED UnitGroup UnitName UpperLevel Utilisation
    ValueFile WAITS WAIT_COUNT WINDOW WRITTEN_CODE Wait WaitRecord Watcher WriterMap WrittenCode byCause canPause
    classesNamed counts defineCore describeAddress formatAddress formatOp isAccess isIntegerArithmetic isKnown
    nameOfClass opRegisterName registerTable runsAlone scheduledLatencies someday sourceOf timingOf valueCell`,
  './parts': `
    AccessListener Blame BlameSink BranchStatistics BypassNetwork CORE_NEEDS CoreCapabilities CoreDescription CoreHandover CoreLogic
    CoreParts CoreServices CoreShape CycleAccounting CycleLoop CycleUsers Execution HoldList Intake LOOKAHEAD MemoryCapabilities
    MemoryLink Miss Pausable Placement Recovery RefusalExplainer RegisterFile Reservations Retirement Ring SerialInstructions
    SerialListener SerialTimer Squashable TrapUnit Unit UnitPool UtilisationMeter WaitLedger WaitLog WindowRetirement composeCore
    describeInstruction firstCycle firstFreeCycle freePlacement frontEndStages issueWidth labelStages labels occupy
    reportLostCycles reportStorage storeWrite unitResources`,
  './jit': `
    BinaryOperator Expression NO_ROUTINE Source Statement callRoutine compileRoutine dropRoutine`,
  './trace': `
    RetiredInstruction SquashedInstruction TraceFooter TraceHeader TraceInstruction TraceItem TraceReader
    openTraceFile`,
  './testing': `
    Check ContractOptions contractChecks randomProgram`,
};

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.keys(exports).filter((entry) => exports[entry].default !== undefined);
const sourceOf = (entry) => readFileSync(exports[entry].default.replace(/dist\/(.*)\.js$/, '$1.ts'), 'utf8');

/** The items between braces, each as its name in the module that it comes from and its name here. */
const itemsOf = (list) =>
  [...list.matchAll(/(?:type )?(\w+)(?: as (\w+))?/g)].map(([, from, here = from]) => ({ from, here }));
const exportsOf = (entry) =>
  [...sourceOf(entry).matchAll(/^export (?:(?:type )?\{([^}]*)\}|(?:async )?\w+ (\w+))/gm)].flatMap(([, list, name]) =>
    itemsOf(list ?? name),
  );

test('the package exports the promised names and no others', () => {
  expect(entries).toEqual(Object.keys(PROMISED));
  for (const entry of entries) {
    expect(sourceOf(entry)).not.toMatch(/^export (type )?\*/m);
    expect(
      exportsOf(entry)
        .map(({ here }) => here)
        .sort(),
      entry,
    ).toEqual(PROMISED[entry].trim().split(/\s+/));
  }
});

/** Every module that a file names, in any kind of import or export. */
const modulesNamedIn = (path) =>
  ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.map(({ fileName }) => fileName);

test("built-in plugins import only their own kind's files and what outside ones can import", () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const open = [
    ...entries.map((entry) => normalize(exports[entry].default.replace('dist/', ''))),
    ...Object.keys(dependencies),
  ];
  const files = readdirSync('plugins', { recursive: true }).filter((path) => path.endsWith('.ts'));
  const hidden = files.flatMap((file) => {
    const path = join('plugins', file);
    const home = join('plugins', file.split(sep)[0]) + sep;
    return modulesNamedIn(path)
      .map((module) => (module.startsWith('.') ? join(dirname(path), module) : module))
      .filter((module) => !module.startsWith(home) && !open.includes(module))
      .map((module) => `${path}: ${module}`);
  });
  expect(files.length).toBeGreaterThan(200);
  expect(hidden, 'import these from the index of kernel/, plugins/contracts/ or plugins/parts/').toEqual([]);
});

test('the published types import only packages that are installed with them', () => {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const files = readdirSync('dist/types', { recursive: true }).filter((path) => path.endsWith('.d.ts'));
  const packages = files
    .flatMap((file) => modulesNamedIn(join('dist/types', file)))
    .filter((name) => !name.startsWith('.'));
  // The trace codec's integers are typed by long, which protobufjs brings.
  const installed = [...Object.keys(dependencies), 'long'];
  expect(packages).toContain('zod');
  expect(packages.filter((name) => !installed.includes(name.split('/')[0]))).toEqual([]);
});
