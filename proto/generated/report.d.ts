import * as $protobuf from "protobufjs/minimal.js";
import Long = require("long");

/** Namespace gleaner. */
export namespace gleaner {

    /** Namespace v1alpha1. */
    namespace v1alpha1 {

        /**
         * Properties of a Report.
         * @deprecated Use gleaner.v1alpha1.Report.$Properties instead.
         */
        interface IReport extends gleaner.v1alpha1.Report.$Properties {
        }

        /** Represents a Report. */
        class Report {

            /**
             * Constructs a new Report.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Report.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Report node. */
            node: string;

            /** Report measurement. */
            measurement: gleaner.v1alpha1.Measurement;

            /** Report measurementProblem. */
            measurementProblem: string;

            /** Report pluginProblem. */
            pluginProblem: string;

            /** Report placement. */
            placement: gleaner.v1alpha1.Placement;

            /** Report guard. */
            guard: gleaner.v1alpha1.GuardReport;

            /** Report nodeUid. */
            nodeUid: string;

            /** Report history. */
            history: gleaner.v1alpha1.History;

            /** Report samePlacement. */
            samePlacement: boolean;

            /** Report sameProfiledPods. */
            sameProfiledPods: boolean;

            /** Report sameGuard. */
            sameGuard: boolean;

            /** Report signalAnswer. */
            signalAnswer: gleaner.v1alpha1.SignalAnswer;

            /** Report account. */
            account: gleaner.v1alpha1.AccountBatch;

            /**
             * Encodes the specified Report message. Does not implicitly {@link gleaner.v1alpha1.Report.verify|verify} messages.
             * @param message Report message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Report.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Report message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Report & gleaner.v1alpha1.Report.$Shape} Report
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Report & gleaner.v1alpha1.Report.$Shape;
        }

        namespace Report {

            /** Properties of a Report. */
            interface $Properties {

                /** Report node */
                node?: string;

                /** Report measurement */
                measurement?: gleaner.v1alpha1.Measurement.$Properties;

                /** Report measurementProblem */
                measurementProblem?: string;

                /** Report pluginProblem */
                pluginProblem?: string;

                /** Report placement */
                placement?: gleaner.v1alpha1.Placement.$Properties;

                /** Report guard */
                guard?: gleaner.v1alpha1.GuardReport.$Properties;

                /** Report nodeUid */
                nodeUid?: string;

                /** Report history */
                history?: gleaner.v1alpha1.History.$Properties;

                /** Report samePlacement */
                samePlacement?: boolean;

                /** Report sameProfiledPods */
                sameProfiledPods?: boolean;

                /** Report sameGuard */
                sameGuard?: boolean;

                /** Report signalAnswer */
                signalAnswer?: gleaner.v1alpha1.SignalAnswer.$Properties;

                /** Report account */
                account?: gleaner.v1alpha1.AccountBatch.$Properties;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Report. */
            type $Shape = gleaner.v1alpha1.Report.$Properties;
        }

        /**
         * Properties of an Instruction.
         * @deprecated Use gleaner.v1alpha1.Instruction.$Properties instead.
         */
        interface IInstruction extends gleaner.v1alpha1.Instruction.$Properties {
        }

        /** Represents an Instruction. */
        class Instruction {

            /**
             * Constructs a new Instruction.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Instruction.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Instruction evictionOutcomes. */
            evictionOutcomes: gleaner.v1alpha1.EvictionOutcome[];

            /** Instruction offer. */
            offer: gleaner.v1alpha1.Amounts;

            /** Instruction historyAfter. */
            historyAfter: (number|null);

            /** Instruction keepSignals. */
            keepSignals: (boolean|null);

            /** Instruction signalQuery. */
            signalQuery: gleaner.v1alpha1.SignalQuery;

            /** Instruction accountReceipt. */
            accountReceipt: gleaner.v1alpha1.AccountReceipt;

            /**
             * Encodes the specified Instruction message. Does not implicitly {@link gleaner.v1alpha1.Instruction.verify|verify} messages.
             * @param message Instruction message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Instruction.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an Instruction message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Instruction & gleaner.v1alpha1.Instruction.$Shape} Instruction
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Instruction & gleaner.v1alpha1.Instruction.$Shape;
        }

        namespace Instruction {

            /** Properties of an Instruction. */
            interface $Properties {

                /** Instruction evictionOutcomes */
                evictionOutcomes?: gleaner.v1alpha1.EvictionOutcome.$Properties[];

                /** Instruction offer */
                offer?: gleaner.v1alpha1.Amounts.$Properties;

                /** Instruction historyAfter */
                historyAfter?: (number|null);

                /** Instruction keepSignals */
                keepSignals?: (boolean|null);

                /** Instruction signalQuery */
                signalQuery?: gleaner.v1alpha1.SignalQuery.$Properties;

                /** Instruction accountReceipt */
                accountReceipt?: gleaner.v1alpha1.AccountReceipt.$Properties;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an Instruction. */
            type $Shape = gleaner.v1alpha1.Instruction.$Properties;
        }

        /**
         * Properties of an AccountBatch.
         * @deprecated Use gleaner.v1alpha1.AccountBatch.$Properties instead.
         */
        interface IAccountBatch extends gleaner.v1alpha1.AccountBatch.$Properties {
        }

        /** Represents an AccountBatch. */
        class AccountBatch {

            /**
             * Constructs a new AccountBatch.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.AccountBatch.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** AccountBatch meter. */
            meter: string;

            /** AccountBatch from. */
            from: number;

            /** AccountBatch to. */
            to: number;

            /** AccountBatch rows. */
            rows: gleaner.v1alpha1.AccountRow[];

            /**
             * Encodes the specified AccountBatch message. Does not implicitly {@link gleaner.v1alpha1.AccountBatch.verify|verify} messages.
             * @param message AccountBatch message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.AccountBatch.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an AccountBatch message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.AccountBatch & gleaner.v1alpha1.AccountBatch.$Shape} AccountBatch
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.AccountBatch & gleaner.v1alpha1.AccountBatch.$Shape;
        }

        namespace AccountBatch {

            /** Properties of an AccountBatch. */
            interface $Properties {

                /** AccountBatch meter */
                meter?: string;

                /** AccountBatch from */
                from?: number;

                /** AccountBatch to */
                to?: number;

                /** AccountBatch rows */
                rows?: gleaner.v1alpha1.AccountRow.$Properties[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an AccountBatch. */
            type $Shape = gleaner.v1alpha1.AccountBatch.$Properties;
        }

        /**
         * Properties of an AccountRow.
         * @deprecated Use gleaner.v1alpha1.AccountRow.$Properties instead.
         */
        interface IAccountRow extends gleaner.v1alpha1.AccountRow.$Properties {
        }

        /** Represents an AccountRow. */
        class AccountRow {

            /**
             * Constructs a new AccountRow.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.AccountRow.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** AccountRow workload. */
            workload: string;

            /** AccountRow figures. */
            figures: number[];

            /**
             * Encodes the specified AccountRow message. Does not implicitly {@link gleaner.v1alpha1.AccountRow.verify|verify} messages.
             * @param message AccountRow message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.AccountRow.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an AccountRow message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.AccountRow & gleaner.v1alpha1.AccountRow.$Shape} AccountRow
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.AccountRow & gleaner.v1alpha1.AccountRow.$Shape;
        }

        namespace AccountRow {

            /** Properties of an AccountRow. */
            interface $Properties {

                /** AccountRow workload */
                workload?: string;

                /** AccountRow figures */
                figures?: number[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an AccountRow. */
            type $Shape = gleaner.v1alpha1.AccountRow.$Properties;
        }

        /**
         * Properties of an AccountReceipt.
         * @deprecated Use gleaner.v1alpha1.AccountReceipt.$Properties instead.
         */
        interface IAccountReceipt extends gleaner.v1alpha1.AccountReceipt.$Properties {
        }

        /** Represents an AccountReceipt. */
        class AccountReceipt {

            /**
             * Constructs a new AccountReceipt.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.AccountReceipt.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** AccountReceipt meter. */
            meter: string;

            /** AccountReceipt to. */
            to: number;

            /** AccountReceipt nextInSeconds. */
            nextInSeconds: number;

            /**
             * Encodes the specified AccountReceipt message. Does not implicitly {@link gleaner.v1alpha1.AccountReceipt.verify|verify} messages.
             * @param message AccountReceipt message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.AccountReceipt.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an AccountReceipt message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.AccountReceipt & gleaner.v1alpha1.AccountReceipt.$Shape} AccountReceipt
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.AccountReceipt & gleaner.v1alpha1.AccountReceipt.$Shape;
        }

        namespace AccountReceipt {

            /** Properties of an AccountReceipt. */
            interface $Properties {

                /** AccountReceipt meter */
                meter?: string;

                /** AccountReceipt to */
                to?: number;

                /** AccountReceipt nextInSeconds */
                nextInSeconds?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an AccountReceipt. */
            type $Shape = gleaner.v1alpha1.AccountReceipt.$Properties;
        }

        /**
         * Properties of a SignalQuery.
         * @deprecated Use gleaner.v1alpha1.SignalQuery.$Properties instead.
         */
        interface ISignalQuery extends gleaner.v1alpha1.SignalQuery.$Properties {
        }

        /** Represents a SignalQuery. */
        class SignalQuery {

            /**
             * Constructs a new SignalQuery.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.SignalQuery.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** SignalQuery id. */
            id: number;

            /** SignalQuery signal. */
            signal: string;

            /** SignalQuery podUids. */
            podUids: string[];

            /** SignalQuery scope. */
            scope: string;

            /** SignalQuery windowSeconds. */
            windowSeconds: number;

            /** SignalQuery statistic. */
            statistic: string;

            /**
             * Encodes the specified SignalQuery message. Does not implicitly {@link gleaner.v1alpha1.SignalQuery.verify|verify} messages.
             * @param message SignalQuery message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.SignalQuery.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a SignalQuery message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.SignalQuery & gleaner.v1alpha1.SignalQuery.$Shape} SignalQuery
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.SignalQuery & gleaner.v1alpha1.SignalQuery.$Shape;
        }

        namespace SignalQuery {

            /** Properties of a SignalQuery. */
            interface $Properties {

                /** SignalQuery id */
                id?: number;

                /** SignalQuery signal */
                signal?: string;

                /** SignalQuery podUids */
                podUids?: string[];

                /** SignalQuery scope */
                scope?: string;

                /** SignalQuery windowSeconds */
                windowSeconds?: number;

                /** SignalQuery statistic */
                statistic?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a SignalQuery. */
            type $Shape = gleaner.v1alpha1.SignalQuery.$Properties;
        }

        /**
         * Properties of a SignalAnswer.
         * @deprecated Use gleaner.v1alpha1.SignalAnswer.$Properties instead.
         */
        interface ISignalAnswer extends gleaner.v1alpha1.SignalAnswer.$Properties {
        }

        /** Represents a SignalAnswer. */
        class SignalAnswer {

            /**
             * Constructs a new SignalAnswer.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.SignalAnswer.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** SignalAnswer id. */
            id: number;

            /** SignalAnswer values. */
            values: gleaner.v1alpha1.SignalValue[];

            /**
             * Encodes the specified SignalAnswer message. Does not implicitly {@link gleaner.v1alpha1.SignalAnswer.verify|verify} messages.
             * @param message SignalAnswer message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.SignalAnswer.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a SignalAnswer message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.SignalAnswer & gleaner.v1alpha1.SignalAnswer.$Shape} SignalAnswer
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.SignalAnswer & gleaner.v1alpha1.SignalAnswer.$Shape;
        }

        namespace SignalAnswer {

            /** Properties of a SignalAnswer. */
            interface $Properties {

                /** SignalAnswer id */
                id?: number;

                /** SignalAnswer values */
                values?: gleaner.v1alpha1.SignalValue.$Properties[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a SignalAnswer. */
            type $Shape = gleaner.v1alpha1.SignalAnswer.$Properties;
        }

        /**
         * Properties of a SignalValue.
         * @deprecated Use gleaner.v1alpha1.SignalValue.$Properties instead.
         */
        interface ISignalValue extends gleaner.v1alpha1.SignalValue.$Properties {
        }

        /** Represents a SignalValue. */
        class SignalValue {

            /**
             * Constructs a new SignalValue.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.SignalValue.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** SignalValue podUid. */
            podUid: string;

            /** SignalValue value. */
            value: number;

            /** SignalValue ageSeconds. */
            ageSeconds: number;

            /** SignalValue windowSeconds. */
            windowSeconds: number;

            /**
             * Encodes the specified SignalValue message. Does not implicitly {@link gleaner.v1alpha1.SignalValue.verify|verify} messages.
             * @param message SignalValue message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.SignalValue.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a SignalValue message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.SignalValue & gleaner.v1alpha1.SignalValue.$Shape} SignalValue
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.SignalValue & gleaner.v1alpha1.SignalValue.$Shape;
        }

        namespace SignalValue {

            /** Properties of a SignalValue. */
            interface $Properties {

                /** SignalValue podUid */
                podUid?: string;

                /** SignalValue value */
                value?: number;

                /** SignalValue ageSeconds */
                ageSeconds?: number;

                /** SignalValue windowSeconds */
                windowSeconds?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a SignalValue. */
            type $Shape = gleaner.v1alpha1.SignalValue.$Properties;
        }

        /**
         * Properties of a History.
         * @deprecated Use gleaner.v1alpha1.History.$Properties instead.
         */
        interface IHistory extends gleaner.v1alpha1.History.$Properties {
        }

        /** Represents a History. */
        class History {

            /**
             * Constructs a new History.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.History.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** History nodeUid. */
            nodeUid: string;

            /** History more. */
            more: boolean;

            /** History pods. */
            pods: gleaner.v1alpha1.HistoryPod[];

            /** History times. */
            times: number[];

            /** History outsideCpu. */
            outsideCpu: number[];

            /** History outsideMemory. */
            outsideMemory: number[];

            /** History totalCounts. */
            totalCounts: number[];

            /** History podCounts. */
            podCounts: number[];

            /** History totalCpu. */
            totalCpu: number[];

            /** History totalMemory. */
            totalMemory: number[];

            /** History podRows. */
            podRows: number[];

            /** History podCpu. */
            podCpu: number[];

            /** History podMemory. */
            podMemory: number[];

            /** History podWholeCpu. */
            podWholeCpu: number[];

            /** History podMeanCpu. */
            podMeanCpu: number[];

            /**
             * Encodes the specified History message. Does not implicitly {@link gleaner.v1alpha1.History.verify|verify} messages.
             * @param message History message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.History.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a History message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.History & gleaner.v1alpha1.History.$Shape} History
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.History & gleaner.v1alpha1.History.$Shape;
        }

        namespace History {

            /** Properties of a History. */
            interface $Properties {

                /** History nodeUid */
                nodeUid?: string;

                /** History more */
                more?: boolean;

                /** History pods */
                pods?: gleaner.v1alpha1.HistoryPod.$Properties[];

                /** History times */
                times?: number[];

                /** History outsideCpu */
                outsideCpu?: number[];

                /** History outsideMemory */
                outsideMemory?: number[];

                /** History totalCounts */
                totalCounts?: number[];

                /** History podCounts */
                podCounts?: number[];

                /** History totalCpu */
                totalCpu?: number[];

                /** History totalMemory */
                totalMemory?: number[];

                /** History podRows */
                podRows?: number[];

                /** History podCpu */
                podCpu?: number[];

                /** History podMemory */
                podMemory?: number[];

                /** History podWholeCpu */
                podWholeCpu?: number[];

                /** History podMeanCpu */
                podMeanCpu?: number[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a History. */
            type $Shape = gleaner.v1alpha1.History.$Properties;
        }

        /**
         * Properties of a HistoryPod.
         * @deprecated Use gleaner.v1alpha1.HistoryPod.$Properties instead.
         */
        interface IHistoryPod extends gleaner.v1alpha1.HistoryPod.$Properties {
        }

        /** Represents a HistoryPod. */
        class HistoryPod {

            /**
             * Constructs a new HistoryPod.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.HistoryPod.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** HistoryPod uid. */
            uid: string;

            /** HistoryPod workload. */
            workload: string;

            /** HistoryPod requestCpu. */
            requestCpu: number;

            /** HistoryPod requestMemory. */
            requestMemory: number;

            /** HistoryPod ownsCpus. */
            ownsCpus: boolean;

            /**
             * Encodes the specified HistoryPod message. Does not implicitly {@link gleaner.v1alpha1.HistoryPod.verify|verify} messages.
             * @param message HistoryPod message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.HistoryPod.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a HistoryPod message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.HistoryPod & gleaner.v1alpha1.HistoryPod.$Shape} HistoryPod
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.HistoryPod & gleaner.v1alpha1.HistoryPod.$Shape;
        }

        namespace HistoryPod {

            /** Properties of a HistoryPod. */
            interface $Properties {

                /** HistoryPod uid */
                uid?: string;

                /** HistoryPod workload */
                workload?: string;

                /** HistoryPod requestCpu */
                requestCpu?: number;

                /** HistoryPod requestMemory */
                requestMemory?: number;

                /** HistoryPod ownsCpus */
                ownsCpus?: boolean;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a HistoryPod. */
            type $Shape = gleaner.v1alpha1.HistoryPod.$Properties;
        }

        /**
         * Properties of an Amounts.
         * @deprecated Use gleaner.v1alpha1.Amounts.$Properties instead.
         */
        interface IAmounts extends gleaner.v1alpha1.Amounts.$Properties {
        }

        /** Represents an Amounts. */
        class Amounts {

            /**
             * Constructs a new Amounts.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Amounts.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Amounts cpu. */
            cpu: number;

            /** Amounts memory. */
            memory: number;

            /**
             * Encodes the specified Amounts message. Does not implicitly {@link gleaner.v1alpha1.Amounts.verify|verify} messages.
             * @param message Amounts message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Amounts.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an Amounts message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Amounts & gleaner.v1alpha1.Amounts.$Shape} Amounts
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Amounts & gleaner.v1alpha1.Amounts.$Shape;
        }

        namespace Amounts {

            /** Properties of an Amounts. */
            interface $Properties {

                /** Amounts cpu */
                cpu?: number;

                /** Amounts memory */
                memory?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an Amounts. */
            type $Shape = gleaner.v1alpha1.Amounts.$Properties;
        }

        /**
         * Properties of a Measurement.
         * @deprecated Use gleaner.v1alpha1.Measurement.$Properties instead.
         */
        interface IMeasurement extends gleaner.v1alpha1.Measurement.$Properties {
        }

        /** Represents a Measurement. */
        class Measurement {

            /**
             * Constructs a new Measurement.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Measurement.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Measurement usage. */
            usage: gleaner.v1alpha1.Amounts;

            /** Measurement peak. */
            peak: gleaner.v1alpha1.Amounts;

            /** Measurement profiledPods. */
            profiledPods: string[];

            /** Measurement newPods. */
            newPods: gleaner.v1alpha1.NewPod[];

            /** Measurement load. */
            load: gleaner.v1alpha1.Load;

            /** Measurement offline. */
            offline: gleaner.v1alpha1.Amounts;

            /**
             * Encodes the specified Measurement message. Does not implicitly {@link gleaner.v1alpha1.Measurement.verify|verify} messages.
             * @param message Measurement message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Measurement.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Measurement message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Measurement & gleaner.v1alpha1.Measurement.$Shape} Measurement
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Measurement & gleaner.v1alpha1.Measurement.$Shape;
        }

        namespace Measurement {

            /** Properties of a Measurement. */
            interface $Properties {

                /** Measurement usage */
                usage?: gleaner.v1alpha1.Amounts.$Properties;

                /** Measurement peak */
                peak?: gleaner.v1alpha1.Amounts.$Properties;

                /** Measurement profiledPods */
                profiledPods?: string[];

                /** Measurement newPods */
                newPods?: gleaner.v1alpha1.NewPod.$Properties[];

                /** Measurement load */
                load?: gleaner.v1alpha1.Load.$Properties;

                /** Measurement offline */
                offline?: gleaner.v1alpha1.Amounts.$Properties;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Measurement. */
            type $Shape = gleaner.v1alpha1.Measurement.$Properties;
        }

        /**
         * Properties of a Load.
         * @deprecated Use gleaner.v1alpha1.Load.$Properties instead.
         */
        interface ILoad extends gleaner.v1alpha1.Load.$Properties {
        }

        /** Represents a Load. */
        class Load {

            /**
             * Constructs a new Load.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Load.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Load one. */
            one: number;

            /** Load five. */
            five: number;

            /**
             * Encodes the specified Load message. Does not implicitly {@link gleaner.v1alpha1.Load.verify|verify} messages.
             * @param message Load message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Load.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Load message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Load & gleaner.v1alpha1.Load.$Shape} Load
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Load & gleaner.v1alpha1.Load.$Shape;
        }

        namespace Load {

            /** Properties of a Load. */
            interface $Properties {

                /** Load one */
                one?: number;

                /** Load five */
                five?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Load. */
            type $Shape = gleaner.v1alpha1.Load.$Properties;
        }

        /**
         * Properties of a NewPod.
         * @deprecated Use gleaner.v1alpha1.NewPod.$Properties instead.
         */
        interface INewPod extends gleaner.v1alpha1.NewPod.$Properties {
        }

        /** Represents a NewPod. */
        class NewPod {

            /**
             * Constructs a new NewPod.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.NewPod.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** NewPod uid. */
            uid: string;

            /** NewPod usage. */
            usage: gleaner.v1alpha1.Amounts;

            /**
             * Encodes the specified NewPod message. Does not implicitly {@link gleaner.v1alpha1.NewPod.verify|verify} messages.
             * @param message NewPod message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.NewPod.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a NewPod message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.NewPod & gleaner.v1alpha1.NewPod.$Shape} NewPod
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.NewPod & gleaner.v1alpha1.NewPod.$Shape;
        }

        namespace NewPod {

            /** Properties of a NewPod. */
            interface $Properties {

                /** NewPod uid */
                uid?: string;

                /** NewPod usage */
                usage?: gleaner.v1alpha1.Amounts.$Properties;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a NewPod. */
            type $Shape = gleaner.v1alpha1.NewPod.$Properties;
        }

        /**
         * Properties of a Placement.
         * @deprecated Use gleaner.v1alpha1.Placement.$Properties instead.
         */
        interface IPlacement extends gleaner.v1alpha1.Placement.$Properties {
        }

        /** Represents a Placement. */
        class Placement {

            /**
             * Constructs a new Placement.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Placement.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Placement runtime. */
            runtime: string;

            /** Placement cpusetsOff. */
            cpusetsOff: string;

            /** Placement pinnableCpus. */
            pinnableCpus: number;

            /** Placement topology. */
            topology: gleaner.v1alpha1.Topology;

            /** Placement pools. */
            pools: gleaner.v1alpha1.Pool[];

            /** Placement pins. */
            pins: gleaner.v1alpha1.Pin[];

            /** Placement refusals. */
            refusals: gleaner.v1alpha1.Refusal[];

            /** Placement batch. */
            batch: gleaner.v1alpha1.Batch;

            /** Placement numaRoom. */
            numaRoom: gleaner.v1alpha1.NumaRoom[];

            /**
             * Encodes the specified Placement message. Does not implicitly {@link gleaner.v1alpha1.Placement.verify|verify} messages.
             * @param message Placement message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Placement.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Placement message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Placement & gleaner.v1alpha1.Placement.$Shape} Placement
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Placement & gleaner.v1alpha1.Placement.$Shape;
        }

        namespace Placement {

            /** Properties of a Placement. */
            interface $Properties {

                /** Placement runtime */
                runtime?: string;

                /** Placement cpusetsOff */
                cpusetsOff?: string;

                /** Placement pinnableCpus */
                pinnableCpus?: number;

                /** Placement topology */
                topology?: gleaner.v1alpha1.Topology.$Properties;

                /** Placement pools */
                pools?: gleaner.v1alpha1.Pool.$Properties[];

                /** Placement pins */
                pins?: gleaner.v1alpha1.Pin.$Properties[];

                /** Placement refusals */
                refusals?: gleaner.v1alpha1.Refusal.$Properties[];

                /** Placement batch */
                batch?: gleaner.v1alpha1.Batch.$Properties;

                /** Placement numaRoom */
                numaRoom?: gleaner.v1alpha1.NumaRoom.$Properties[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Placement. */
            type $Shape = gleaner.v1alpha1.Placement.$Properties;
        }

        /**
         * Properties of a NumaRoom.
         * @deprecated Use gleaner.v1alpha1.NumaRoom.$Properties instead.
         */
        interface INumaRoom extends gleaner.v1alpha1.NumaRoom.$Properties {
        }

        /** Represents a NumaRoom. */
        class NumaRoom {

            /**
             * Constructs a new NumaRoom.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.NumaRoom.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** NumaRoom resource. */
            resource: string;

            /** NumaRoom amount. */
            amount: number;

            /**
             * Encodes the specified NumaRoom message. Does not implicitly {@link gleaner.v1alpha1.NumaRoom.verify|verify} messages.
             * @param message NumaRoom message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.NumaRoom.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a NumaRoom message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.NumaRoom & gleaner.v1alpha1.NumaRoom.$Shape} NumaRoom
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.NumaRoom & gleaner.v1alpha1.NumaRoom.$Shape;
        }

        namespace NumaRoom {

            /** Properties of a NumaRoom. */
            interface $Properties {

                /** NumaRoom resource */
                resource?: string;

                /** NumaRoom amount */
                amount?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a NumaRoom. */
            type $Shape = gleaner.v1alpha1.NumaRoom.$Properties;
        }

        /**
         * Properties of a Batch.
         * @deprecated Use gleaner.v1alpha1.Batch.$Properties instead.
         */
        interface IBatch extends gleaner.v1alpha1.Batch.$Properties {
        }

        /** Represents a Batch. */
        class Batch {

            /**
             * Constructs a new Batch.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Batch.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Batch schedIdle. */
            schedIdle: boolean;

            /** Batch sliceMs. */
            sliceMs: number;

            /** Batch diskPriority. */
            diskPriority: string;

            /** Batch disks. */
            disks: string[];

            /** Batch maxProcesses. */
            maxProcesses: number;

            /** Batch problem. */
            problem: string;

            /**
             * Encodes the specified Batch message. Does not implicitly {@link gleaner.v1alpha1.Batch.verify|verify} messages.
             * @param message Batch message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Batch.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Batch message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Batch & gleaner.v1alpha1.Batch.$Shape} Batch
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Batch & gleaner.v1alpha1.Batch.$Shape;
        }

        namespace Batch {

            /** Properties of a Batch. */
            interface $Properties {

                /** Batch schedIdle */
                schedIdle?: boolean;

                /** Batch sliceMs */
                sliceMs?: number;

                /** Batch diskPriority */
                diskPriority?: string;

                /** Batch disks */
                disks?: string[];

                /** Batch maxProcesses */
                maxProcesses?: number;

                /** Batch problem */
                problem?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Batch. */
            type $Shape = gleaner.v1alpha1.Batch.$Properties;
        }

        /**
         * Properties of a Topology.
         * @deprecated Use gleaner.v1alpha1.Topology.$Properties instead.
         */
        interface ITopology extends gleaner.v1alpha1.Topology.$Properties {
        }

        /** Represents a Topology. */
        class Topology {

            /**
             * Constructs a new Topology.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Topology.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Topology cpus. */
            cpus: string;

            /** Topology cores. */
            cores: string[];

            /** Topology caches. */
            caches: string[];

            /** Topology sockets. */
            sockets: string[];

            /** Topology numaNodes. */
            numaNodes: gleaner.v1alpha1.NumaNode[];

            /**
             * Encodes the specified Topology message. Does not implicitly {@link gleaner.v1alpha1.Topology.verify|verify} messages.
             * @param message Topology message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Topology.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Topology message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Topology & gleaner.v1alpha1.Topology.$Shape} Topology
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Topology & gleaner.v1alpha1.Topology.$Shape;
        }

        namespace Topology {

            /** Properties of a Topology. */
            interface $Properties {

                /** Topology cpus */
                cpus?: string;

                /** Topology cores */
                cores?: string[];

                /** Topology caches */
                caches?: string[];

                /** Topology sockets */
                sockets?: string[];

                /** Topology numaNodes */
                numaNodes?: gleaner.v1alpha1.NumaNode.$Properties[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Topology. */
            type $Shape = gleaner.v1alpha1.Topology.$Properties;
        }

        /**
         * Properties of a NumaNode.
         * @deprecated Use gleaner.v1alpha1.NumaNode.$Properties instead.
         */
        interface INumaNode extends gleaner.v1alpha1.NumaNode.$Properties {
        }

        /** Represents a NumaNode. */
        class NumaNode {

            /**
             * Constructs a new NumaNode.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.NumaNode.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** NumaNode id. */
            id: number;

            /** NumaNode cpus. */
            cpus: string;

            /**
             * Encodes the specified NumaNode message. Does not implicitly {@link gleaner.v1alpha1.NumaNode.verify|verify} messages.
             * @param message NumaNode message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.NumaNode.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a NumaNode message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.NumaNode & gleaner.v1alpha1.NumaNode.$Shape} NumaNode
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.NumaNode & gleaner.v1alpha1.NumaNode.$Shape;
        }

        namespace NumaNode {

            /** Properties of a NumaNode. */
            interface $Properties {

                /** NumaNode id */
                id?: number;

                /** NumaNode cpus */
                cpus?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a NumaNode. */
            type $Shape = gleaner.v1alpha1.NumaNode.$Properties;
        }

        /**
         * Properties of a Pool.
         * @deprecated Use gleaner.v1alpha1.Pool.$Properties instead.
         */
        interface IPool extends gleaner.v1alpha1.Pool.$Properties {
        }

        /** Represents a Pool. */
        class Pool {

            /**
             * Constructs a new Pool.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Pool.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Pool name. */
            name: string;

            /** Pool kind. */
            kind: string;

            /** Pool cpus. */
            cpus: string;

            /**
             * Encodes the specified Pool message. Does not implicitly {@link gleaner.v1alpha1.Pool.verify|verify} messages.
             * @param message Pool message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Pool.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Pool message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Pool & gleaner.v1alpha1.Pool.$Shape} Pool
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Pool & gleaner.v1alpha1.Pool.$Shape;
        }

        namespace Pool {

            /** Properties of a Pool. */
            interface $Properties {

                /** Pool name */
                name?: string;

                /** Pool kind */
                kind?: string;

                /** Pool cpus */
                cpus?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Pool. */
            type $Shape = gleaner.v1alpha1.Pool.$Properties;
        }

        /**
         * Properties of a Pin.
         * @deprecated Use gleaner.v1alpha1.Pin.$Properties instead.
         */
        interface IPin extends gleaner.v1alpha1.Pin.$Properties {
        }

        /** Represents a Pin. */
        class Pin {

            /**
             * Constructs a new Pin.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Pin.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Pin podUid. */
            podUid: string;

            /** Pin container. */
            container: string;

            /** Pin cpus. */
            cpus: string;

            /** Pin owned. */
            owned: string;

            /** Pin mems. */
            mems: string;

            /**
             * Encodes the specified Pin message. Does not implicitly {@link gleaner.v1alpha1.Pin.verify|verify} messages.
             * @param message Pin message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Pin.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Pin message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Pin & gleaner.v1alpha1.Pin.$Shape} Pin
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Pin & gleaner.v1alpha1.Pin.$Shape;
        }

        namespace Pin {

            /** Properties of a Pin. */
            interface $Properties {

                /** Pin podUid */
                podUid?: string;

                /** Pin container */
                container?: string;

                /** Pin cpus */
                cpus?: string;

                /** Pin owned */
                owned?: string;

                /** Pin mems */
                mems?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Pin. */
            type $Shape = gleaner.v1alpha1.Pin.$Properties;
        }

        /**
         * Properties of a Refusal.
         * @deprecated Use gleaner.v1alpha1.Refusal.$Properties instead.
         */
        interface IRefusal extends gleaner.v1alpha1.Refusal.$Properties {
        }

        /** Represents a Refusal. */
        class Refusal {

            /**
             * Constructs a new Refusal.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Refusal.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Refusal podUid. */
            podUid: string;

            /** Refusal reason. */
            reason: string;

            /**
             * Encodes the specified Refusal message. Does not implicitly {@link gleaner.v1alpha1.Refusal.verify|verify} messages.
             * @param message Refusal message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Refusal.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Refusal message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Refusal & gleaner.v1alpha1.Refusal.$Shape} Refusal
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Refusal & gleaner.v1alpha1.Refusal.$Shape;
        }

        namespace Refusal {

            /** Properties of a Refusal. */
            interface $Properties {

                /** Refusal podUid */
                podUid?: string;

                /** Refusal reason */
                reason?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Refusal. */
            type $Shape = gleaner.v1alpha1.Refusal.$Properties;
        }

        /**
         * Properties of a GuardReport.
         * @deprecated Use gleaner.v1alpha1.GuardReport.$Properties instead.
         */
        interface IGuardReport extends gleaner.v1alpha1.GuardReport.$Properties {
        }

        /** Represents a GuardReport. */
        class GuardReport {

            /**
             * Constructs a new GuardReport.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.GuardReport.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** GuardReport evictions. */
            evictions: gleaner.v1alpha1.EvictionRequest[];

            /** GuardReport actions. */
            actions: gleaner.v1alpha1.GuardAction[];

            /** GuardReport pressures. */
            pressures: gleaner.v1alpha1.Pressure[];

            /** GuardReport throttled. */
            throttled: gleaner.v1alpha1.Throttled[];

            /** GuardReport unavailable. */
            unavailable: gleaner.v1alpha1.Unavailable[];

            /** GuardReport plugins. */
            plugins: gleaner.v1alpha1.PluginState[];

            /** GuardReport pluginReports. */
            pluginReports: string;

            /** GuardReport kills. */
            kills: gleaner.v1alpha1.Kill[];

            /** GuardReport harms. */
            harms: gleaner.v1alpha1.Harm[];

            /**
             * Encodes the specified GuardReport message. Does not implicitly {@link gleaner.v1alpha1.GuardReport.verify|verify} messages.
             * @param message GuardReport message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.GuardReport.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a GuardReport message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.GuardReport & gleaner.v1alpha1.GuardReport.$Shape} GuardReport
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.GuardReport & gleaner.v1alpha1.GuardReport.$Shape;
        }

        namespace GuardReport {

            /** Properties of a GuardReport. */
            interface $Properties {

                /** GuardReport evictions */
                evictions?: gleaner.v1alpha1.EvictionRequest.$Properties[];

                /** GuardReport actions */
                actions?: gleaner.v1alpha1.GuardAction.$Properties[];

                /** GuardReport pressures */
                pressures?: gleaner.v1alpha1.Pressure.$Properties[];

                /** GuardReport throttled */
                throttled?: gleaner.v1alpha1.Throttled.$Properties[];

                /** GuardReport unavailable */
                unavailable?: gleaner.v1alpha1.Unavailable.$Properties[];

                /** GuardReport plugins */
                plugins?: gleaner.v1alpha1.PluginState.$Properties[];

                /** GuardReport pluginReports */
                pluginReports?: string;

                /** GuardReport kills */
                kills?: gleaner.v1alpha1.Kill.$Properties[];

                /** GuardReport harms */
                harms?: gleaner.v1alpha1.Harm.$Properties[];

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a GuardReport. */
            type $Shape = gleaner.v1alpha1.GuardReport.$Properties;
        }

        /**
         * Properties of a Harm.
         * @deprecated Use gleaner.v1alpha1.Harm.$Properties instead.
         */
        interface IHarm extends gleaner.v1alpha1.Harm.$Properties {
        }

        /** Represents a Harm. */
        class Harm {

            /**
             * Constructs a new Harm.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Harm.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Harm podUid. */
            podUid: string;

            /** Harm cause. */
            cause: gleaner.v1alpha1.Cause;

            /** Harm atMs. */
            atMs: number;

            /**
             * Encodes the specified Harm message. Does not implicitly {@link gleaner.v1alpha1.Harm.verify|verify} messages.
             * @param message Harm message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Harm.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Harm message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Harm & gleaner.v1alpha1.Harm.$Shape} Harm
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Harm & gleaner.v1alpha1.Harm.$Shape;
        }

        namespace Harm {

            /** Properties of a Harm. */
            interface $Properties {

                /** Harm podUid */
                podUid?: string;

                /** Harm cause */
                cause?: gleaner.v1alpha1.Cause.$Properties;

                /** Harm atMs */
                atMs?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Harm. */
            type $Shape = gleaner.v1alpha1.Harm.$Properties;
        }

        /**
         * Properties of a Cause.
         * @deprecated Use gleaner.v1alpha1.Cause.$Properties instead.
         */
        interface ICause extends gleaner.v1alpha1.Cause.$Properties {
        }

        /** Represents a Cause. */
        class Cause {

            /**
             * Constructs a new Cause.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Cause.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Cause watermark. */
            watermark: string;

            /** Cause signal. */
            signal: string;

            /** Cause scope. */
            scope: string;

            /** Cause unit. */
            unit: string;

            /** Cause value. */
            value: (number|null);

            /** Cause limit. */
            limit: number;

            /** Cause why. */
            why: string;

            /**
             * Encodes the specified Cause message. Does not implicitly {@link gleaner.v1alpha1.Cause.verify|verify} messages.
             * @param message Cause message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Cause.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Cause message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Cause & gleaner.v1alpha1.Cause.$Shape} Cause
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Cause & gleaner.v1alpha1.Cause.$Shape;
        }

        namespace Cause {

            /** Properties of a Cause. */
            interface $Properties {

                /** Cause watermark */
                watermark?: string;

                /** Cause signal */
                signal?: string;

                /** Cause scope */
                scope?: string;

                /** Cause unit */
                unit?: string;

                /** Cause value */
                value?: (number|null);

                /** Cause limit */
                limit?: number;

                /** Cause why */
                why?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Cause. */
            type $Shape = gleaner.v1alpha1.Cause.$Properties;
        }

        /**
         * Properties of an EvictionRequest.
         * @deprecated Use gleaner.v1alpha1.EvictionRequest.$Properties instead.
         */
        interface IEvictionRequest extends gleaner.v1alpha1.EvictionRequest.$Properties {
        }

        /** Represents an EvictionRequest. */
        class EvictionRequest {

            /**
             * Constructs a new EvictionRequest.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.EvictionRequest.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** EvictionRequest podUid. */
            podUid: string;

            /** EvictionRequest cause. */
            cause: gleaner.v1alpha1.Cause;

            /** EvictionRequest frees. */
            frees: (number|null);

            /** EvictionRequest gracePeriodSeconds. */
            gracePeriodSeconds: (number|null);

            /**
             * Encodes the specified EvictionRequest message. Does not implicitly {@link gleaner.v1alpha1.EvictionRequest.verify|verify} messages.
             * @param message EvictionRequest message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.EvictionRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an EvictionRequest message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.EvictionRequest & gleaner.v1alpha1.EvictionRequest.$Shape} EvictionRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.EvictionRequest & gleaner.v1alpha1.EvictionRequest.$Shape;
        }

        namespace EvictionRequest {

            /** Properties of an EvictionRequest. */
            interface $Properties {

                /** EvictionRequest podUid */
                podUid?: string;

                /** EvictionRequest cause */
                cause?: gleaner.v1alpha1.Cause.$Properties;

                /** EvictionRequest frees */
                frees?: (number|null);

                /** EvictionRequest gracePeriodSeconds */
                gracePeriodSeconds?: (number|null);

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an EvictionRequest. */
            type $Shape = gleaner.v1alpha1.EvictionRequest.$Properties;
        }

        /**
         * Properties of a Kill.
         * @deprecated Use gleaner.v1alpha1.Kill.$Properties instead.
         */
        interface IKill extends gleaner.v1alpha1.Kill.$Properties {
        }

        /** Represents a Kill. */
        class Kill {

            /**
             * Constructs a new Kill.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Kill.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Kill podUid. */
            podUid: string;

            /** Kill namespace. */
            namespace: string;

            /** Kill name. */
            name: string;

            /** Kill cause. */
            cause: gleaner.v1alpha1.Cause;

            /** Kill frees. */
            frees: (number|null);

            /** Kill atMs. */
            atMs: number;

            /**
             * Encodes the specified Kill message. Does not implicitly {@link gleaner.v1alpha1.Kill.verify|verify} messages.
             * @param message Kill message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Kill.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Kill message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Kill & gleaner.v1alpha1.Kill.$Shape} Kill
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Kill & gleaner.v1alpha1.Kill.$Shape;
        }

        namespace Kill {

            /** Properties of a Kill. */
            interface $Properties {

                /** Kill podUid */
                podUid?: string;

                /** Kill namespace */
                namespace?: string;

                /** Kill name */
                name?: string;

                /** Kill cause */
                cause?: gleaner.v1alpha1.Cause.$Properties;

                /** Kill frees */
                frees?: (number|null);

                /** Kill atMs */
                atMs?: number;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Kill. */
            type $Shape = gleaner.v1alpha1.Kill.$Properties;
        }

        /**
         * Properties of a GuardAction.
         * @deprecated Use gleaner.v1alpha1.GuardAction.$Properties instead.
         */
        interface IGuardAction extends gleaner.v1alpha1.GuardAction.$Properties {
        }

        /** Represents a GuardAction. */
        class GuardAction {

            /**
             * Constructs a new GuardAction.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.GuardAction.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** GuardAction id. */
            id: string;

            /** GuardAction atMs. */
            atMs: number;

            /** GuardAction kind. */
            kind: string;

            /** GuardAction podUid. */
            podUid: string;

            /** GuardAction dryRun. */
            dryRun: boolean;

            /** GuardAction cause. */
            cause: gleaner.v1alpha1.Cause;

            /** GuardAction freed. */
            freed: (number|null);

            /** GuardAction detail. */
            detail: string;

            /**
             * Encodes the specified GuardAction message. Does not implicitly {@link gleaner.v1alpha1.GuardAction.verify|verify} messages.
             * @param message GuardAction message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.GuardAction.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a GuardAction message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.GuardAction & gleaner.v1alpha1.GuardAction.$Shape} GuardAction
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.GuardAction & gleaner.v1alpha1.GuardAction.$Shape;
        }

        namespace GuardAction {

            /** Properties of a GuardAction. */
            interface $Properties {

                /** GuardAction id */
                id?: string;

                /** GuardAction atMs */
                atMs?: number;

                /** GuardAction kind */
                kind?: string;

                /** GuardAction podUid */
                podUid?: string;

                /** GuardAction dryRun */
                dryRun?: boolean;

                /** GuardAction cause */
                cause?: gleaner.v1alpha1.Cause.$Properties;

                /** GuardAction freed */
                freed?: (number|null);

                /** GuardAction detail */
                detail?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a GuardAction. */
            type $Shape = gleaner.v1alpha1.GuardAction.$Properties;
        }

        /**
         * Properties of a Pressure.
         * @deprecated Use gleaner.v1alpha1.Pressure.$Properties instead.
         */
        interface IPressure extends gleaner.v1alpha1.Pressure.$Properties {
        }

        /** Represents a Pressure. */
        class Pressure {

            /**
             * Constructs a new Pressure.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Pressure.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Pressure condition. */
            condition: string;

            /** Pressure taintEffect. */
            taintEffect: string;

            /** Pressure cause. */
            cause: gleaner.v1alpha1.Cause;

            /**
             * Encodes the specified Pressure message. Does not implicitly {@link gleaner.v1alpha1.Pressure.verify|verify} messages.
             * @param message Pressure message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Pressure.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Pressure message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Pressure & gleaner.v1alpha1.Pressure.$Shape} Pressure
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Pressure & gleaner.v1alpha1.Pressure.$Shape;
        }

        namespace Pressure {

            /** Properties of a Pressure. */
            interface $Properties {

                /** Pressure condition */
                condition?: string;

                /** Pressure taintEffect */
                taintEffect?: string;

                /** Pressure cause */
                cause?: gleaner.v1alpha1.Cause.$Properties;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Pressure. */
            type $Shape = gleaner.v1alpha1.Pressure.$Properties;
        }

        /**
         * Properties of a Throttled.
         * @deprecated Use gleaner.v1alpha1.Throttled.$Properties instead.
         */
        interface IThrottled extends gleaner.v1alpha1.Throttled.$Properties {
        }

        /** Represents a Throttled. */
        class Throttled {

            /**
             * Constructs a new Throttled.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Throttled.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Throttled podUid. */
            podUid: string;

            /** Throttled lever. */
            lever: string;

            /** Throttled limit. */
            limit: number;

            /** Throttled cause. */
            cause: gleaner.v1alpha1.Cause;

            /**
             * Encodes the specified Throttled message. Does not implicitly {@link gleaner.v1alpha1.Throttled.verify|verify} messages.
             * @param message Throttled message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Throttled.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a Throttled message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Throttled & gleaner.v1alpha1.Throttled.$Shape} Throttled
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Throttled & gleaner.v1alpha1.Throttled.$Shape;
        }

        namespace Throttled {

            /** Properties of a Throttled. */
            interface $Properties {

                /** Throttled podUid */
                podUid?: string;

                /** Throttled lever */
                lever?: string;

                /** Throttled limit */
                limit?: number;

                /** Throttled cause */
                cause?: gleaner.v1alpha1.Cause.$Properties;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a Throttled. */
            type $Shape = gleaner.v1alpha1.Throttled.$Properties;
        }

        /**
         * Properties of an Unavailable.
         * @deprecated Use gleaner.v1alpha1.Unavailable.$Properties instead.
         */
        interface IUnavailable extends gleaner.v1alpha1.Unavailable.$Properties {
        }

        /** Represents an Unavailable. */
        class Unavailable {

            /**
             * Constructs a new Unavailable.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.Unavailable.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** Unavailable name. */
            name: string;

            /** Unavailable reason. */
            reason: string;

            /**
             * Encodes the specified Unavailable message. Does not implicitly {@link gleaner.v1alpha1.Unavailable.verify|verify} messages.
             * @param message Unavailable message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.Unavailable.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an Unavailable message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Unavailable & gleaner.v1alpha1.Unavailable.$Shape} Unavailable
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.Unavailable & gleaner.v1alpha1.Unavailable.$Shape;
        }

        namespace Unavailable {

            /** Properties of an Unavailable. */
            interface $Properties {

                /** Unavailable name */
                name?: string;

                /** Unavailable reason */
                reason?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an Unavailable. */
            type $Shape = gleaner.v1alpha1.Unavailable.$Properties;
        }

        /**
         * Properties of a PluginState.
         * @deprecated Use gleaner.v1alpha1.PluginState.$Properties instead.
         */
        interface IPluginState extends gleaner.v1alpha1.PluginState.$Properties {
        }

        /** Represents a PluginState. */
        class PluginState {

            /**
             * Constructs a new PluginState.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.PluginState.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** PluginState name. */
            name: string;

            /** PluginState type. */
            type: string;

            /** PluginState problem. */
            problem: string;

            /**
             * Encodes the specified PluginState message. Does not implicitly {@link gleaner.v1alpha1.PluginState.verify|verify} messages.
             * @param message PluginState message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.PluginState.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes a PluginState message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.PluginState & gleaner.v1alpha1.PluginState.$Shape} PluginState
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.PluginState & gleaner.v1alpha1.PluginState.$Shape;
        }

        namespace PluginState {

            /** Properties of a PluginState. */
            interface $Properties {

                /** PluginState name */
                name?: string;

                /** PluginState type */
                type?: string;

                /** PluginState problem */
                problem?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of a PluginState. */
            type $Shape = gleaner.v1alpha1.PluginState.$Properties;
        }

        /**
         * Properties of an EvictionOutcome.
         * @deprecated Use gleaner.v1alpha1.EvictionOutcome.$Properties instead.
         */
        interface IEvictionOutcome extends gleaner.v1alpha1.EvictionOutcome.$Properties {
        }

        /** Represents an EvictionOutcome. */
        class EvictionOutcome {

            /**
             * Constructs a new EvictionOutcome.
             * @param [properties] Properties to set
             */
            constructor(properties?: gleaner.v1alpha1.EvictionOutcome.$Properties);

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];

            /** EvictionOutcome podUid. */
            podUid: string;

            /** EvictionOutcome result. */
            result: string;

            /** EvictionOutcome reason. */
            reason: string;

            /**
             * Encodes the specified EvictionOutcome message. Does not implicitly {@link gleaner.v1alpha1.EvictionOutcome.verify|verify} messages.
             * @param message EvictionOutcome message or plain object to encode
             * @param [writer] Writer to encode to
             * @returns Writer
             */
            static encode(message: gleaner.v1alpha1.EvictionOutcome.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

            /**
             * Decodes an EvictionOutcome message from the specified reader or buffer.
             * @param reader Reader or buffer to decode from
             * @param [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.EvictionOutcome & gleaner.v1alpha1.EvictionOutcome.$Shape} EvictionOutcome
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): gleaner.v1alpha1.EvictionOutcome & gleaner.v1alpha1.EvictionOutcome.$Shape;
        }

        namespace EvictionOutcome {

            /** Properties of an EvictionOutcome. */
            interface $Properties {

                /** EvictionOutcome podUid */
                podUid?: string;

                /** EvictionOutcome result */
                result?: string;

                /** EvictionOutcome reason */
                reason?: string;

                /** Unknown fields preserved while decoding when enabled */
                $unknowns?: Uint8Array[];
            }

            /** Shape of an EvictionOutcome. */
            type $Shape = gleaner.v1alpha1.EvictionOutcome.$Properties;
        }
    }
}
