import type { Task, WorkerMessage } from "./protocol";
import { runBatch } from "./run-batch";

const PROGRESS_STEP = 0.01;

function send(message: WorkerMessage): void {
  self.postMessage(message);
}

self.onmessage = ({ data: tasks }: MessageEvent<Task[]>): void => {
  let reported = 0;
  const outcomes = runBatch(tasks, (progress) => {
    if (progress - reported < PROGRESS_STEP) return;
    reported = progress;
    send({ progress });
  });
  send({ outcomes });
};
send({ ready: true });
