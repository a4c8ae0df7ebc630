import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** A snapshot, types included. Each name is a promise to users: add one deliberately, and never remove one. */
const PROMISED = {
  '.': `
    CompareOptions Comparison Input LoadedPlugins Machine MachineDescription MachineInput MachineOptions Run
    RunOptions RunResult TagbusError TimelineRow TrapOptions TrapReport compare loadPlugins run show start`,
  './kernel': `
    CONTEXT Channel Clock Composer Counter EventHandle Handler Histogram Kind NO_EVENT PARAMETERS Plugin PluginContext
    Probe Probes Process Random Registry ResolvedSelection SLEEP Scheduler Selection ServicesOf Statistics Step
    TagbusError Token UNLIMITED ValuesOf choice countOf defineKind definePlugin flag integer integerOr limit
    optionalInteger optionalPlugin plugin pluginList token`,
  './contracts': `
    ALIAS_ANALYSIS ANY_BRANCH Access Address AliasAnalysis AutomatonForm BUILD_DEFAULT BUS_ARBITRATION Branch
    BranchKind BusArbitration CACHE CLASS_NAMES CLOCK CORE CacheAccess Cell Core CounterInspection CycleCause
    DATA_PORT DECODERS DEPENDENCE_DETECTOR DEPENDENCE_PREDICTOR DISPATCH_RULE Decoders DependenceDetector
    DependencePredictor Direction DispatchRule DispatchState FIRST_FLOAT_REGISTER FRONT_END FrontEnd FrontEndShape
    Future Guard Guess GuestExit GuestMemory HART HIT_PREDICTION Handover Hart HitPrediction INSTRUCTION_PORT
    ISSUE_PORTS InFlight Inspection Instruction InstructionWindow IssuePorts Lookup MAIN_MEMORY MAX_IN_FLIGHT
    MAX_LATENCY MEMORY_ORDER MachineEvents MemoryClient MemoryLevel MemoryOrder MemoryOrderEvent NEVER NEXT_LEVEL
    NextStates OBSERVER OPERATION_CLASS_COUNT ORACLE OUTSIDE_GROUP Observer Op OpKind OperationClass Oracle PENDING
    PREDICTOR PREDICTORS PREDICTOR_ROLES PREFETCHER PROBES Phase Pins PluginEvent Predictor PredictorRole PrefetchPort
    Prefetcher Program REGISTER_COUNT REGISTER_STATE REPLACEMENT RegisterState Replacement ReplacementPolicy Requester
    ResultOrder Route SCHEDULER SELECTION SLOTS_PER_RECORD STAGES STATIC_SCHEDULER STATIONS STATION_ALLOCATION
    STATISTICS SelectionPolicy ShadowHart Slot Stage StageLabels StaticScheduler StationAllocation StationGroup
    StationGroupState Storage SymbolicAccess Table TagNames TargetInspection TargetModel Timing Translation
    TrapRegisters TrapRequests TrapState Traps UNITS UnitGroup UnitName UpperLevel ValueFile WAITS WAIT_COUNT WINDOW
    Wait WriterMap byCause classesNamed counts describeAddress formatAddress isKnown nameOfClass registerTable someday
    timingOf valueCell`,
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

/** The instruction set is not open to outside plugins, nor all that the statically scheduled cores share. */
const PRIVATE_CONTRACTS = /\/(op-text|scheduled-code|static-scheduler)\.js$/;
const PRIVATE_FOLDERS = /^(contracts|isa)\b/;

test('built-in plugins use only what outside ones can import', () => {
  const open = new Set(['./kernel', './contracts'].flatMap(exportsOf).map(({ from }) => from));
  const files = readdirSync('plugins', { recursive: true }).filter(
    (path) => path.endsWith('.ts') && !PRIVATE_FOLDERS.test(path),
  );
  const hidden = files.flatMap((file) =>
    [
      ...readFileSync(`plugins/${file}`, 'utf8').matchAll(
        /import (?:type )?\{([^}]*)\} from '(.*\/(?:contracts|kernel)\/.*)'/g,
      ),
    ]
      .filter(([, , module]) => !PRIVATE_CONTRACTS.test(module))
      .flatMap(([, list]) => itemsOf(list).flatMap(({ from }) => (open.has(from) ? [] : `${file}: ${from}`))),
  );
  expect(hidden, 'export these from plugins/contracts/index.ts or kernel/index.ts').toEqual([]);
});
