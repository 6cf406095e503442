// `gleaner explain` gives the reasons that the daemons have recorded: a node's in its NodeProfile, a pod's in its
// Events, and a forecast's in its WorkloadProfile. It decides nothing itself.
import { type Command, InvalidArgumentError } from "commander";
import {
  type DialectOptions,
  dialectsOption,
  kubeconfigOption,
  outputOption,
  parseNamespace,
} from "../options.ts";
import { printJson } from "../terminal.ts";

interface ExplainSubject {
  kind: "node" | "pod" | "workloadprofile";
  name: string;
}

interface ExplainFlags extends DialectOptions {
  output: string;
  namespace: string;
  kubeconfig?: string;
}

function parseSubject(text: string): ExplainSubject {
  const [, kind, name] =
    /^(no|nodes?|po|pods?|workloadprofiles?)\/([a-z0-9][-.a-z0-9]{0,252})$/.exec(text) ?? [];
  if (kind === undefined || name === undefined) {
    throw new InvalidArgumentError(
      "Give node/NAME or pod/NAME or workloadprofile/NAME, in lower-case letters, digits, dashes and dots.",
    );
  }
  if (kind.startsWith("workload")) return { kind: "workloadprofile", name };
  return { kind: kind.startsWith("no") ? "node" : "pod", name };
}

export function addExplainCommand(program: Command): void {
  program
    .command("explain")
    .helpGroup("On a cluster:")
    .description(
      "show why a node offers this amount, why a pod was throttled or evicted, or what a workload's forecast asks for",
    )
    .argument("<subject>", "node/NAME, pod/NAME or workloadprofile/NAME", parseSubject)
    .option("-n, --namespace <name>", "the namespace of the pod or the profile", parseNamespace, "default")
    .addOption(outputOption(["text", "json"]))
    .addOption(dialectsOption())
    .addOption(kubeconfigOption())
    .action(
      async ({ kind, name }: ExplainSubject, { output, namespace, kubeconfig, dialects }: ExplainFlags) => {
        const { connect } = await import("../../kube/client.ts");
        const { masterWarning } = await import("../installation.ts");
        const client = await connect({ kubeconfig });
        const warning = await masterWarning(client);
        if (warning !== undefined) console.error(`warning: ${warning}`);
        const explain = {
          node: async () => (await import("./node.ts")).explainNode(client, name, Date.now(), dialects),
          pod: async () => (await import("./pod.ts")).explainPod(client, namespace, name, dialects),
          workloadprofile: async () =>
            (await import("./workload-profile.ts")).explainWorkloadProfile(
              client,
              namespace,
              name,
              Date.now() / 1000,
            ),
        };
        const { json, text } = await explain[kind]();
        if (output === "json") printJson(json);
        else console.log(text);
      },
    );
}
