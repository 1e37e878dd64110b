import { byName, type Declaration } from "../core/declaration";
import type { Task, WorkerMessage } from "./protocol";
import { runBatch } from "./run-batch";

/** The catalog folder of each function. Set by the build, so that the worker starts without the catalog. */
declare const ESO_FUNCTION_FOLDERS: Record<string, string>;
const FOLDER_OF = new Map(Object.entries(ESO_FUNCTION_FOLDERS));

const PROGRESS_STEP = 0.01;

function send(message: WorkerMessage): void {
  self.postMessage(message);
}

async function functionsFor(tasks: readonly Task[]): Promise<Map<string, Declaration>> {
  const folders = new Set(tasks.flatMap(({ name }) => FOLDER_OF.get(name) ?? []));
  const modules = await Promise.all([...folders].map((folder) => import(`../catalog/${folder}/index.ts`)));
  return byName(modules.flatMap((module) => Object.values<Declaration[]>(module).flat()));
}

async function answer(tasks: readonly Task[]): Promise<void> {
  let reported = 0;
  const outcomes = runBatch(await functionsFor(tasks), tasks, (progress) => {
    if (progress - reported < PROGRESS_STEP) return;
    reported = progress;
    send({ progress });
  });
  send({ outcomes });
}

self.onmessage = ({ data }: MessageEvent<Task[]>): void => {
  // The page hears of a thrown error, and replaces the worker, but not of a rejected promise.
  answer(data).catch((error) =>
    setTimeout(() => {
      throw error;
    }),
  );
};
send({ ready: true });
