/** A refusal as Excel sends it. */
class HostError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function check(condition: unknown, message: string, code = "InvalidArgument"): asserts condition {
  if (!condition) throw new HostError(code, message);
}

/** An object of Excel's model. Its members have the capitalised names that office.js sends. */
export type HostObject = object;

interface Call {
  Name: string;
  ArgumentInfo?: { Arguments?: unknown[]; ReferencedObjectPathIds?: unknown[] };
}

interface Query {
  Select?: string[];
}

export interface Request {
  Actions: (Call & { Id: number; ActionType: number; ObjectPathId: number; QueryInfo?: Query })[];
  ObjectPaths: Record<number, Call & { ObjectPathType: number; ParentObjectPathId: number }>;
}

const PATH = { global: 1, newObject: 2, method: 3, property: 4, indexer: 5, reference: 6, nullObject: 7 };
const ACTION = { instantiate: 1, query: 2, method: 3, set: 4, trace: 5 };

/** Runs the batches of `context.sync()`. Any member that the model lacks is an error. */
export class Protocol {
  private readonly kept = new Map<string, HostObject>();
  private readonly referenceIds = new WeakMap<HostObject, string>();
  private references = 0;

  constructor(
    private readonly workbook: HostObject,
    private readonly services: Record<string, HostObject>,
    /** Told of faults in the add-in or gaps in this host, which a catch in the add-in must not hide. */
    private readonly onFault: (message: string) => void,
  ) {}

  /** As in Excel, the actions before a failed one stay done. */
  execute({ Actions, ObjectPaths }: Request): object {
    const resolved = new Map<number, HostObject | null>();
    const argumentsOf = ({ ArgumentInfo: info }: Call) =>
      (info?.Arguments ?? []).map((value, at) => (info?.ReferencedObjectPathIds?.[at] ? find(value as number) : value));
    const find = (id: number): HostObject | null => {
      if (!resolved.has(id)) resolved.set(id, follow(ObjectPaths[id]));
      return resolved.get(id)!;
    };
    const follow = (path: Request["ObjectPaths"][number]): HostObject | null => {
      const { ObjectPathType: type, Name: name } = path;
      if (type === PATH.global) return this.workbook;
      if (type === PATH.nullObject) return null;
      if (type === PATH.newObject) return read(this.services, name) as HostObject;
      if (type === PATH.reference) return read(Object.fromEntries(this.kept), name) as HostObject;
      const parent = find(path.ParentObjectPathId);
      if (parent === null) return null;
      if (type === PATH.property) return read(parent, name) as HostObject;
      return invoke(parent, type === PATH.indexer ? "GetItem" : name, argumentsOf(path)) as HostObject | null;
    };

    const Results: { ActionId: number; Value: unknown }[] = [];
    for (const [ActionIndex, action] of Actions.entries()) {
      try {
        // office.js attaches an event's handler when its trace marker is answered.
        const isTrace = action.ActionType === ACTION.trace;
        const Value = isTrace ? null : this.perform(action, find(action.ObjectPathId), argumentsOf(action));
        if (Value !== undefined) Results.push({ ActionId: action.Id, Value });
      } catch (error) {
        const Code = error instanceof HostError ? error.code : "HostCrashed";
        const Message = `${action.Name || ObjectPaths[action.ObjectPathId]?.Name}: ${(error as Error).message}`;
        if (["HostCrashed", "NotImplemented", "InvalidArgument"].includes(Code)) this.onFault(`${Code} in ${Message}`);
        return { Error: { Code, Message, ActionIndex }, ProcessedResults: { Results } };
      }
    }
    return { Results };
  }

  private perform(action: Request["Actions"][number], target: HostObject | null, args: unknown[]): unknown {
    const { ActionType: type, Name: name } = action;
    if (type === ACTION.instantiate) return target && this.identityOf(target);
    if (type === ACTION.query) return target && this.query(target, action.QueryInfo?.Select);
    if (name === "_KeepReference") return this.keep(target);
    if (name === "_RemoveReference") return void this.kept.delete(args[0] as string);
    check(target, "The object is null.", "InvalidObjectPath");
    if (type === ACTION.method) return invoke(target, name, args) ?? null;
    check(type === ACTION.set, `Action type ${type} is not implemented.`, "NotImplemented");
    check(args[0] !== null, "A property cannot be set to null.");
    check(hasSetter(target, name), `${target.constructor.name}.${name} cannot be set.`, "NotImplemented");
    Reflect.set(target, name, args[0]);
  }

  private keep(target: HostObject | null): void {
    if (!target) return;
    const id = `reference${++this.references}`;
    this.referenceIds.set(target, id);
    this.kept.set(id, target);
  }

  /** What office.js needs to find an object again in a later batch. */
  private identityOf(target: HostObject): Record<string, unknown> {
    return { Id: Reflect.get(target, "Id"), _ReferenceId: this.referenceIds.get(target) };
  }

  private query(target: HostObject, select: string[] | undefined): object {
    check(select?.length, "Loading every property is slow in Excel. Name the ones needed.", "NotImplemented");
    if ("items" in target) {
      const own = select.map((path) => path.replace(/^items\//, ""));
      return { _Items: (target.items as HostObject[]).map((item) => this.query(item, own)) };
    }
    const result = this.identityOf(target);
    for (const [first, ...rest] of select.map((path) => path.split("/"))) {
      const name = first[0].toUpperCase() + first.slice(1);
      const value = read(target, name);
      result[name] = rest.length > 0 ? this.query(value as HostObject, [rest.join("/")]) : value;
    }
    return result;
  }
}

function read(target: HostObject, name: string): unknown {
  const value = Reflect.get(target, name);
  check(value !== undefined, `${target.constructor.name}.${name} is not implemented.`, "NotImplemented");
  return value;
}

function invoke(target: HostObject, name: string, args: unknown[]): unknown {
  // An argument left out arrives as null.
  return Reflect.apply(
    read(target, name) as () => unknown,
    target,
    args.map((value) => value ?? undefined),
  );
}

function hasSetter(target: HostObject | null, name: string): boolean {
  if (!target) return false;
  return Boolean(Object.getOwnPropertyDescriptor(target, name)?.set) || hasSetter(Object.getPrototypeOf(target), name);
}

export type Test = (value: unknown) => boolean;

export const isBoolean: Test = (value) => typeof value === "boolean";
export const isColor: Test = (value) => /^#[0-9A-F]{6}$/i.test(String(value));
export const isText =
  (longest: number): Test =>
  (value) =>
    typeof value === "string" && value.length <= longest;
export const isBetween =
  (min: number, max: number): Test =>
  (value) =>
    typeof value === "number" && value >= min && value <= max;
export const isOneOf =
  (...choices: string[]): Test =>
  (value) =>
    choices.includes(value as string);

/** Gives `members` write-only properties that test a value and pass it on. */
export function settable<Members extends object>(
  members: Members,
  tests: Record<string, Test>,
  store: (name: string, value: unknown) => void,
): Members {
  for (const [name, test] of Object.entries(tests)) {
    Object.defineProperty(members, name, {
      set(value) {
        check(test(value), `${JSON.stringify(value)} is not a valid ${name}.`);
        store(name, value);
      },
    });
  }
  return members;
}
