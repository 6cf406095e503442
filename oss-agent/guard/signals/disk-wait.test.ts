import { expect, test } from "vitest";
import { eventually, fakeKernel, openSignal, readingsOf } from "../../../test/support/signal-rig.ts";
import { diskOnlineWait } from "./disk-wait.ts";

function kernelWithPods(version) {
  const kernel = fakeKernel(version);
  kernel.addPod("db", "online");
  kernel.addPod("job", "oversold");
  const setBusy = (ms) =>
    kernel.write("proc/diskstats", `   8       0 sda 1 2 3 4 5 6 7 8 0 ${ms} 99 0 0 0 0`);
  return { kernel, setBusy };
}

test.each([
  [900, { value: expect.closeTo(40), podUid: "db" }],
  [50, { value: 0, podUid: undefined }],
])("by pressure, with a disk that is busy for %i ms a second", (busyMs, reading) => {
  const { kernel, setBusy } = kernelWithPods(2);
  const reader = openSignal(diskOnlineWait, kernel);
  let observation;
  for (let second = 0; second < 8; second++) {
    setBusy(second * busyMs);
    for (const [where, ms] of Object.entries({ "": 900, db: 400, job: 900 }))
      kernel.writeCgroup(where, "io.pressure", `some avg10=0.00 total=${second * ms * 1000}`);
    observation = reader.read(second * 1000, false);
  }
  expect(readingsOf(observation)).toMatchObject([reading]);
});

test("by threads: any blocked thread of an online pod, and none of a batch pod", async () => {
  const { kernel, setBusy } = kernelWithPods(1);
  kernel.setProcess(10, "job", [{ state: "D" }]);
  kernel.setProcess(20, "db", [{}, { state: "D" }]);
  const reader = openSignal(diskOnlineWait, kernel);
  let nowMs = 0;
  const read = () => {
    setBusy((nowMs += 100));
    return readingsOf(reader.read(nowMs, true));
  };
  await eventually(() => expect(read()).toMatchObject([{ value: 100, podUid: "db" }]));
  kernel.setProcess(20, "db", [{}, { state: "R" }]);
  await eventually(() => expect(read()).toMatchObject([{ value: 0 }]));
});
