import type { PeerField } from "./field.ts";
import { type Restriction, unknownIn } from "./restrictions.ts";

/** The settings for some nodes, with the cluster's behind them. Koordinator and Volcano both merge so. */
export class Strategy {
  constructor(
    private readonly own: PeerField,
    private readonly cluster: PeerField,
  ) {}

  at(key: string): PeerField {
    const own = this.own.at(key);
    const cluster = this.cluster.at(key);
    return own.exists ? own : cluster;
  }

  block(key: string): Strategy {
    return new Strategy(this.own.at(key), this.cluster.at(key));
  }

  explainEach(reasons: Readonly<Record<string, string>>): this {
    for (const field of [this.own, this.cluster]) field.explainEach(reasons);
    return this;
  }

  unknown(): Restriction[] {
    return unknownIn(this.own, this.cluster);
  }
}
