// The checks of a cluster in which Gleaner is installed. judgeInstallation, at the end, lists them.
import { MODE_LABEL } from "../../../core/base/names.ts";
import { counted, someNames } from "../../../core/base/wording.ts";
import type {
  ClusterFacts,
  ClusterNode,
  GleanerPod,
  InstallationFacts,
  Validity,
  WebhookProbe,
} from "./facts.ts";
import { block, type CheckResult, fail, given, known, ok, orOk, perNode, skipped, warn } from "./finding.ts";
import { judgeBatch } from "./judge-batch.ts";

const DAY_MS = 86_400_000;
/** A certificate gets a successor with a third of its life left. */
const OVERDUE_LIFE_LEFT = 0.3;

function reinstall(namespace: string, ...settings: string[]): string {
  const command = `helm upgrade --install gleaner deploy/chart --namespace ${namespace} --reset-then-reuse-values`;
  return block([command, ...settings].join(" "));
}

const logsOf = (namespace: string, part: string): string =>
  block(`kubectl --namespace ${namespace} logs deployment/gleaner-${part} --tail=20`);

function fixForPod({ name, stuck = "" }: GleanerPod, namespace: string): string {
  const kubectl = `kubectl --namespace ${namespace}`;
  if (/Image/.test(stuck)) {
    return `Name an image that the nodes can pull:${reinstall(namespace, "--set image.repository=REGISTRY/gleaner")}`;
  }
  if (stuck === "CrashLoopBackOff") return `See why it ends:${block(`${kubectl} logs ${name} --previous`)}`;
  if (stuck !== "") return `Its events say what it waits for:${block(`${kubectl} describe pod ${name}`)}`;
  return `Its log says why:${block(`${kubectl} logs ${name} --tail=20`)}`;
}

function judgeReplicas(all: readonly GleanerPod[], part: string, namespace: string): CheckResult[] {
  const pods = all.filter(({ component }) => component === part);
  if (pods.length === 0) {
    const fix = `Start it:${reinstall(namespace, `--set ${part}.replicas=2`)}`;
    return [fail(`the ${part} has no pod`, fix)];
  }
  const unready = pods.filter(({ isReady }) => !isReady);
  const [first] = unready;
  if (!first) return [];
  const summary = `${unready.length} of the ${part}'s ${counted(pods.length, "pod")} not ready`;
  const verdict = unready.length === pods.length ? fail : warn;
  return [verdict(summary + (first.stuck ? `: ${first.stuck}` : ""), fixForPod(first, namespace))];
}

function judgeProbe(probe: WebhookProbe, namespace: string, port: string | undefined): CheckResult {
  if (probe.outcome === "untouched") {
    return fail(
      "an oversold pod is admitted unconverted: the webhook's configuration was changed",
      `Put it back:${reinstall(namespace)}`,
    );
  }
  if (probe.outcome !== "unreachable")
    return ok("the API server reaches it, in a dry run of an oversold pod");
  const summary = `the API server cannot call it, so oversold pods are refused: ${probe.error}`;
  if (/x509|certificate/.test(probe.error)) {
    return fail(
      summary,
      `It publishes its own CA within 10 s, unless a tool resets caBundle. Else see:${logsOf(namespace, "webhook")}`,
    );
  }
  if (/no endpoints|not found|connection refused/.test(probe.error)) {
    return fail(
      summary,
      `It needs a ready pod, and its Service, which this puts back:${reinstall(namespace)}`,
    );
  }
  return fail(
    summary,
    `Open ${port ? `TCP port ${port}` : "the webhook's port"} from the API server to the webhook's pods, in firewalls and NetworkPolicies. ` +
      "Or set the chart's webhook.port to one that is open, or webhook.hostNetwork if the API server can reach no pod.",
  );
}

function judgeWebhook(
  { pods, missingConfigurations, probe, webhookPort }: InstallationFacts,
  namespace: string,
): CheckResult[] {
  const missing = known(missingConfigurations) ?? [];
  if (missing.length > 0) {
    return [
      fail(`there is no ${missing.join(" and no ")} named gleaner`, `Put it back:${reinstall(namespace)}`),
    ];
  }
  const listed = known(pods);
  const replicas = listed ? judgeReplicas(listed, "webhook", namespace) : [];
  if (replicas.some(({ status }) => status === "fail")) return replicas;
  return [...replicas, ...given(probe, (it) => judgeProbe(it, namespace, webhookPort))];
}

function judgeMaster({ pods, leaderless }: InstallationFacts, namespace: string): CheckResult[] {
  const listed = known(pods);
  const replicas = listed ? judgeReplicas(listed, "master", namespace) : [];
  if (replicas.some(({ status }) => status === "fail")) return replicas;
  const fix = `Its log says why:${logsOf(namespace, "master")}`;
  return [...replicas, ...given(leaderless, (why) => (why ? fail(why, fix) : ok("a replica leads")))];
}

function judgeCertificate(
  part: string,
  trusted: readonly Validity[],
  nowMs: number,
  namespace: string,
): CheckResult {
  const fix =
    `The ${part} makes and renews its own. Check the clocks, and see what stops it:` +
    logsOf(namespace, part);
  const day = (ms: number): string => new Date(ms).toISOString().slice(0, 10);
  const [newest] = trusted.toSorted((a, b) => b.untilMs - a.untilMs);
  if (!newest) return fail(`the ${part} has published no CA, so nothing trusts it`, fix);
  const { fromMs, untilMs } = newest;
  if (untilMs <= nowMs) return fail(`the ${part}'s certificate expired on ${day(untilMs)}`, fix);
  if (trusted.every((each) => each.fromMs > nowMs)) {
    return fail(`the ${part}'s certificate is not valid before ${new Date(fromMs).toISOString()}`, fix);
  }
  const left = counted(Math.floor((untilMs - nowMs) / DAY_MS), "more day");
  if (untilMs - nowMs > OVERDUE_LIFE_LEFT * (untilMs - fromMs))
    return ok(`the ${part}'s is valid for ${left}`);
  return warn(`the ${part}'s certificate is valid for ${left}, and should have been renewed by now`, fix);
}

function judgeAgent(
  node: ClusterNode,
  pod: GleanerPod | undefined,
  problem: string | undefined,
  namespace: string,
): CheckResult | undefined {
  if (!pod && !node.isManaged) return undefined;
  if (!node.isReady) {
    return warn(
      "the node is not Ready",
      `Its conditions say why:${block(`kubectl describe node ${node.name}`)}`,
    );
  }
  if (!pod) {
    return fail(
      "the node has a mode, but no gleaner-node pod",
      "Make the chart's node.nodeSelector and node.tolerations admit the node. If they do, the events say why:" +
        block(`kubectl --namespace ${namespace} describe daemonset gleaner-node`),
    );
  }
  if (pod.stuck !== undefined)
    return fail(`the gleaner-node pod does not run: ${pod.stuck}`, fixForPod(pod, namespace));
  if (pod.isReady && problem === undefined) return undefined;
  const fix = pod.isReady
    ? `The agent must reach the master's pods on TCP port 9444. ${fixForPod(pod, namespace)}`
    : `Check the node from inside it:${block(`kubectl --namespace ${namespace} exec ${pod.name} -- node /gleaner.mjs doctor`)}`;
  return fail(problem ?? "the gleaner-node pod is not ready", fix);
}

function judgeAgents(
  nodes: readonly ClusterNode[],
  pods: readonly GleanerPod[],
  problems: ReadonlyMap<string, string> | undefined,
  namespace: string,
): CheckResult[] {
  const agents = new Map(pods.filter(({ component }) => component === "node").map((pod) => [pod.node, pod]));
  const verdicts = nodes.flatMap((node) => {
    const verdict = judgeAgent(node, agents.get(node.name), problems?.get(node.name), namespace);
    return verdict ? [[node.name, verdict] as const] : [];
  });
  return orOk(perNode(verdicts), `ready on ${agents.size} of ${counted(nodes.length, "node")}`);
}

function judgeModes(nodes: readonly ClusterNode[]): CheckResult[] {
  const label = (node: string): string =>
    block(`kubectl label node ${node} --overwrite ${MODE_LABEL}=oversold`);
  const stray = nodes.flatMap(({ name, strayMode }) => {
    if (strayMode === undefined) return [];
    const summary = `${MODE_LABEL} is "${strayMode}", which is no mode`;
    return [[name, fail(summary, `Set it to oversold or colocation:${label(name)}`)] as const];
  });
  if (stray.length > 0) return perNode(stray);
  const managed = nodes.filter(({ isManaged }) => isManaged).length;
  if (managed > 0) return [ok(`Gleaner manages ${managed} of ${counted(nodes.length, "node")}`)];
  return [warn("Gleaner manages no node yet", `Give a node a mode:${label(nodes[0]?.name ?? "NAME")}`)];
}

function judgeObjects({ missing }: InstallationFacts["objects"], namespace: string): CheckResult[] {
  return [true, false].flatMap((isNeeded) => {
    const names = missing
      .filter((each) => each.isNeeded === isNeeded)
      .map(({ kind, name }) => `the ${kind} ${name}`);
    if (names.length === 0) return [];
    return (isNeeded ? fail : warn)(
      `the cluster lacks ${someNames(names)}`,
      `Put back what the chart installs:${reinstall(namespace)}`,
    );
  });
}

function judgeChart(installation: InstallationFacts, namespace: string): CheckResult[] {
  const { mounts, missingResources, objects, hasScheduler, pods } = installation;
  const missing = known(missingResources) ?? [];
  const problems: CheckResult[] = [];
  if (missing.length > 0) {
    const apply = block("kubectl apply --server-side --force-conflicts -f deploy/chart/crds");
    problems.push(
      fail(`the cluster lacks the CRDs for ${missing.join(", ")}`, `Helm does not upgrade CRDs:${apply}`),
    );
  }
  if (mounts === undefined) {
    problems.push(
      fail(`there is no DaemonSet gleaner-node in ${namespace}`, `Put it back:${reinstall(namespace)}`),
    );
  }
  problems.push(...judgeObjects(objects, namespace));
  const listed = known(pods);
  if (hasScheduler && listed) problems.push(...judgeReplicas(listed, "scheduler", namespace));
  return [
    ...orOk(problems, `Gleaner is installed in ${namespace}`),
    ...(objects.unseen ? [skipped(objects.unseen.reason)] : []),
  ];
}

export function judgeInstallation(
  facts: ClusterFacts,
  installation: InstallationFacts,
): Record<string, CheckResult[]> {
  const { namespace, nodes, nowMs } = facts;
  const { pods, trust, agentProblems, invalidObjects } = installation;
  return {
    chart: judgeChart(installation, namespace),
    webhook: judgeWebhook(installation, namespace),
    master: judgeMaster(installation, namespace),
    certificates: Object.entries(trust).flatMap(([part, fact]) =>
      given(fact, (trusted) => judgeCertificate(part, trusted, nowMs, namespace)),
    ),
    agents: given(nodes, (all) =>
      given(pods, (ours) => judgeAgents(all, ours, known(agentProblems), namespace)),
    ),
    batch: given(installation.batch, judgeBatch),
    modes: given(nodes, judgeModes),
    policies: given(invalidObjects, (objects) =>
      orOk(
        objects.map(({ kind, name, problem }) =>
          fail(
            `the ${kind} ${name} is invalid: ${problem}`,
            `Correct it:${block(`kubectl edit ${kind.toLowerCase()} ${name}`)}`,
          ),
        ),
        "no policy or rule is invalid",
      ),
    ),
  };
}
