/*eslint-disable*/
import $protobuf from "protobufjs/minimal.js";

// Common aliases
const $Reader = $protobuf.Reader, $Writer = $protobuf.Writer, $util = $protobuf.util;
const $Object = $util.global.Object, $undefined = $util.global.undefined, $Error = $util.global.Error, $RangeError = $util.global.RangeError;

// Exported root namespace
const $root = $protobuf.roots["report"] || ($protobuf.roots["report"] = {});

export const gleaner = $root.gleaner = (() => {

    /**
     * Namespace gleaner.
     * @exports gleaner
     * @namespace
     */
    const gleaner = {};

    gleaner.v1alpha1 = (function() {

        /**
         * Namespace v1alpha1.
         * @memberof gleaner
         * @namespace
         */
        const v1alpha1 = {};

        v1alpha1.Report = (function() {

            /**
             * Properties of a Report.
             * @typedef {Object} gleaner.v1alpha1.Report.$Properties
             * @property {string} [node] Report node
             * @property {gleaner.v1alpha1.Measurement.$Properties} [measurement] Report measurement
             * @property {string} [measurementProblem] Report measurementProblem
             * @property {string} [pluginProblem] Report pluginProblem
             * @property {gleaner.v1alpha1.Placement.$Properties} [placement] Report placement
             * @property {gleaner.v1alpha1.GuardReport.$Properties} [guard] Report guard
             * @property {string} [nodeUid] Report nodeUid
             * @property {gleaner.v1alpha1.History.$Properties} [history] Report history
             * @property {boolean} [samePlacement] Report samePlacement
             * @property {boolean} [sameProfiledPods] Report sameProfiledPods
             * @property {boolean} [sameGuard] Report sameGuard
             * @property {gleaner.v1alpha1.SignalAnswer.$Properties} [signalAnswer] Report signalAnswer
             * @property {gleaner.v1alpha1.AccountBatch.$Properties} [account] Report account
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Report.
             * @memberof gleaner.v1alpha1
             * @interface IReport
             * @augments gleaner.v1alpha1.Report.$Properties
             * @deprecated Use gleaner.v1alpha1.Report.$Properties instead.
             */

            /**
             * Shape of a Report.
             * @typedef {gleaner.v1alpha1.Report.$Properties} gleaner.v1alpha1.Report.$Shape
             */

            /**
             * Constructs a new Report.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Report.
             * @constructor
             * @param {gleaner.v1alpha1.Report.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Report = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Report node.
             * @member {string} node
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.node = "";

            /**
             * Report measurement.
             * @member {gleaner.v1alpha1.Measurement} measurement
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.measurement = null;

            /**
             * Report measurementProblem.
             * @member {string} measurementProblem
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.measurementProblem = "";

            /**
             * Report pluginProblem.
             * @member {string} pluginProblem
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.pluginProblem = "";

            /**
             * Report placement.
             * @member {gleaner.v1alpha1.Placement} placement
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.placement = null;

            /**
             * Report guard.
             * @member {gleaner.v1alpha1.GuardReport} guard
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.guard = null;

            /**
             * Report nodeUid.
             * @member {string} nodeUid
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.nodeUid = "";

            /**
             * Report history.
             * @member {gleaner.v1alpha1.History} history
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.history = null;

            /**
             * Report samePlacement.
             * @member {boolean} samePlacement
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.samePlacement = false;

            /**
             * Report sameProfiledPods.
             * @member {boolean} sameProfiledPods
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.sameProfiledPods = false;

            /**
             * Report sameGuard.
             * @member {boolean} sameGuard
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.sameGuard = false;

            /**
             * Report signalAnswer.
             * @member {gleaner.v1alpha1.SignalAnswer} signalAnswer
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.signalAnswer = null;

            /**
             * Report account.
             * @member {gleaner.v1alpha1.AccountBatch} account
             * @memberof gleaner.v1alpha1.Report
             * @instance
             */
            Report.prototype.account = null;

            /**
             * Encodes the specified Report message. Does not implicitly {@link gleaner.v1alpha1.Report.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Report
             * @static
             * @param {gleaner.v1alpha1.Report.$Properties} message Report message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Report.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.node != null && $Object.hasOwnProperty.call(message, "node") && message.node !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.node);
                if (message.measurement != null && $Object.hasOwnProperty.call(message, "measurement"))
                    $root.gleaner.v1alpha1.Measurement.encode(message.measurement, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.measurementProblem != null && $Object.hasOwnProperty.call(message, "measurementProblem") && message.measurementProblem !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.measurementProblem);
                if (message.pluginProblem != null && $Object.hasOwnProperty.call(message, "pluginProblem") && message.pluginProblem !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.pluginProblem);
                if (message.placement != null && $Object.hasOwnProperty.call(message, "placement"))
                    $root.gleaner.v1alpha1.Placement.encode(message.placement, writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.guard != null && $Object.hasOwnProperty.call(message, "guard"))
                    $root.gleaner.v1alpha1.GuardReport.encode(message.guard, writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.nodeUid != null && $Object.hasOwnProperty.call(message, "nodeUid") && message.nodeUid !== "")
                    writer.uint32(/* id 7, wireType 2 =*/58).string(message.nodeUid);
                if (message.history != null && $Object.hasOwnProperty.call(message, "history"))
                    $root.gleaner.v1alpha1.History.encode(message.history, writer.uint32(/* id 8, wireType 2 =*/66).fork(), _depth + 1).ldelim();
                if (message.samePlacement != null && $Object.hasOwnProperty.call(message, "samePlacement") && message.samePlacement !== false)
                    writer.uint32(/* id 9, wireType 0 =*/72).bool(message.samePlacement);
                if (message.sameProfiledPods != null && $Object.hasOwnProperty.call(message, "sameProfiledPods") && message.sameProfiledPods !== false)
                    writer.uint32(/* id 10, wireType 0 =*/80).bool(message.sameProfiledPods);
                if (message.sameGuard != null && $Object.hasOwnProperty.call(message, "sameGuard") && message.sameGuard !== false)
                    writer.uint32(/* id 11, wireType 0 =*/88).bool(message.sameGuard);
                if (message.signalAnswer != null && $Object.hasOwnProperty.call(message, "signalAnswer"))
                    $root.gleaner.v1alpha1.SignalAnswer.encode(message.signalAnswer, writer.uint32(/* id 12, wireType 2 =*/98).fork(), _depth + 1).ldelim();
                if (message.account != null && $Object.hasOwnProperty.call(message, "account"))
                    $root.gleaner.v1alpha1.AccountBatch.encode(message.account, writer.uint32(/* id 20, wireType 2 =*/162).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Report message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Report
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Report & gleaner.v1alpha1.Report.$Shape} Report
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Report.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Report();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.node = value;
                            else
                                delete message.node;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.measurement = $root.gleaner.v1alpha1.Measurement.decode(reader, reader.size(), $undefined, _depth + 1, message.measurement);
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.measurementProblem = value;
                            else
                                delete message.measurementProblem;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.pluginProblem = value;
                            else
                                delete message.pluginProblem;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            message.placement = $root.gleaner.v1alpha1.Placement.decode(reader, reader.size(), $undefined, _depth + 1, message.placement);
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            message.guard = $root.gleaner.v1alpha1.GuardReport.decode(reader, reader.size(), $undefined, _depth + 1, message.guard);
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.nodeUid = value;
                            else
                                delete message.nodeUid;
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            message.history = $root.gleaner.v1alpha1.History.decode(reader, reader.size(), $undefined, _depth + 1, message.history);
                            continue;
                        }
                    case 9: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.samePlacement = value;
                            else
                                delete message.samePlacement;
                            continue;
                        }
                    case 10: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.sameProfiledPods = value;
                            else
                                delete message.sameProfiledPods;
                            continue;
                        }
                    case 11: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.sameGuard = value;
                            else
                                delete message.sameGuard;
                            continue;
                        }
                    case 12: {
                            if (wireType !== 2)
                                break;
                            message.signalAnswer = $root.gleaner.v1alpha1.SignalAnswer.decode(reader, reader.size(), $undefined, _depth + 1, message.signalAnswer);
                            continue;
                        }
                    case 20: {
                            if (wireType !== 2)
                                break;
                            message.account = $root.gleaner.v1alpha1.AccountBatch.decode(reader, reader.size(), $undefined, _depth + 1, message.account);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Report;
        })();

        v1alpha1.Instruction = (function() {

            /**
             * Properties of an Instruction.
             * @typedef {Object} gleaner.v1alpha1.Instruction.$Properties
             * @property {Array.<gleaner.v1alpha1.EvictionOutcome.$Properties>} [evictionOutcomes] Instruction evictionOutcomes
             * @property {gleaner.v1alpha1.Amounts.$Properties} [offer] Instruction offer
             * @property {number|null} [historyAfter] Instruction historyAfter
             * @property {boolean|null} [keepSignals] Instruction keepSignals
             * @property {gleaner.v1alpha1.SignalQuery.$Properties} [signalQuery] Instruction signalQuery
             * @property {gleaner.v1alpha1.AccountReceipt.$Properties} [accountReceipt] Instruction accountReceipt
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an Instruction.
             * @memberof gleaner.v1alpha1
             * @interface IInstruction
             * @augments gleaner.v1alpha1.Instruction.$Properties
             * @deprecated Use gleaner.v1alpha1.Instruction.$Properties instead.
             */

            /**
             * Shape of an Instruction.
             * @typedef {gleaner.v1alpha1.Instruction.$Properties} gleaner.v1alpha1.Instruction.$Shape
             */

            /**
             * Constructs a new Instruction.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an Instruction.
             * @constructor
             * @param {gleaner.v1alpha1.Instruction.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Instruction = function (properties) {
                this.evictionOutcomes = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Instruction evictionOutcomes.
             * @member {Array.<gleaner.v1alpha1.EvictionOutcome>} evictionOutcomes
             * @memberof gleaner.v1alpha1.Instruction
             * @instance
             */
            Instruction.prototype.evictionOutcomes = $util.emptyArray;

            /**
             * Instruction offer.
             * @member {gleaner.v1alpha1.Amounts} offer
             * @memberof gleaner.v1alpha1.Instruction
             * @instance
             */
            Instruction.prototype.offer = null;

            /**
             * Instruction historyAfter.
             * @member {number|null} historyAfter
             * @memberof gleaner.v1alpha1.Instruction
             * @instance
             */
            Instruction.prototype.historyAfter = null;

            /**
             * Instruction keepSignals.
             * @member {boolean|null} keepSignals
             * @memberof gleaner.v1alpha1.Instruction
             * @instance
             */
            Instruction.prototype.keepSignals = null;

            /**
             * Instruction signalQuery.
             * @member {gleaner.v1alpha1.SignalQuery} signalQuery
             * @memberof gleaner.v1alpha1.Instruction
             * @instance
             */
            Instruction.prototype.signalQuery = null;

            /**
             * Instruction accountReceipt.
             * @member {gleaner.v1alpha1.AccountReceipt} accountReceipt
             * @memberof gleaner.v1alpha1.Instruction
             * @instance
             */
            Instruction.prototype.accountReceipt = null;

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(Instruction.prototype, "_historyAfter", {
                get: $util.oneOfGetter($oneOfFields = ["historyAfter"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(Instruction.prototype, "_keepSignals", {
                get: $util.oneOfGetter($oneOfFields = ["keepSignals"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified Instruction message. Does not implicitly {@link gleaner.v1alpha1.Instruction.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Instruction
             * @static
             * @param {gleaner.v1alpha1.Instruction.$Properties} message Instruction message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Instruction.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.evictionOutcomes != null && message.evictionOutcomes.length)
                    for (let i = 0; i < message.evictionOutcomes.length; ++i)
                        $root.gleaner.v1alpha1.EvictionOutcome.encode(message.evictionOutcomes[i], writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
                if (message.offer != null && $Object.hasOwnProperty.call(message, "offer"))
                    $root.gleaner.v1alpha1.Amounts.encode(message.offer, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.historyAfter != null && $Object.hasOwnProperty.call(message, "historyAfter"))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.historyAfter);
                if (message.keepSignals != null && $Object.hasOwnProperty.call(message, "keepSignals"))
                    writer.uint32(/* id 4, wireType 0 =*/32).bool(message.keepSignals);
                if (message.signalQuery != null && $Object.hasOwnProperty.call(message, "signalQuery"))
                    $root.gleaner.v1alpha1.SignalQuery.encode(message.signalQuery, writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.accountReceipt != null && $Object.hasOwnProperty.call(message, "accountReceipt"))
                    $root.gleaner.v1alpha1.AccountReceipt.encode(message.accountReceipt, writer.uint32(/* id 20, wireType 2 =*/162).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an Instruction message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Instruction
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Instruction & gleaner.v1alpha1.Instruction.$Shape} Instruction
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Instruction.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Instruction();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if (!(message.evictionOutcomes && message.evictionOutcomes.length))
                                message.evictionOutcomes = [];
                            message.evictionOutcomes.push($root.gleaner.v1alpha1.EvictionOutcome.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.offer = $root.gleaner.v1alpha1.Amounts.decode(reader, reader.size(), $undefined, _depth + 1, message.offer);
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            message.historyAfter = reader.double();
                            message._historyAfter = "historyAfter";
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            message.keepSignals = reader.bool();
                            message._keepSignals = "keepSignals";
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            message.signalQuery = $root.gleaner.v1alpha1.SignalQuery.decode(reader, reader.size(), $undefined, _depth + 1, message.signalQuery);
                            continue;
                        }
                    case 20: {
                            if (wireType !== 2)
                                break;
                            message.accountReceipt = $root.gleaner.v1alpha1.AccountReceipt.decode(reader, reader.size(), $undefined, _depth + 1, message.accountReceipt);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Instruction;
        })();

        v1alpha1.AccountBatch = (function() {

            /**
             * Properties of an AccountBatch.
             * @typedef {Object} gleaner.v1alpha1.AccountBatch.$Properties
             * @property {string} [meter] AccountBatch meter
             * @property {number} [from] AccountBatch from
             * @property {number} [to] AccountBatch to
             * @property {Array.<gleaner.v1alpha1.AccountRow.$Properties>} [rows] AccountBatch rows
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an AccountBatch.
             * @memberof gleaner.v1alpha1
             * @interface IAccountBatch
             * @augments gleaner.v1alpha1.AccountBatch.$Properties
             * @deprecated Use gleaner.v1alpha1.AccountBatch.$Properties instead.
             */

            /**
             * Shape of an AccountBatch.
             * @typedef {gleaner.v1alpha1.AccountBatch.$Properties} gleaner.v1alpha1.AccountBatch.$Shape
             */

            /**
             * Constructs a new AccountBatch.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an AccountBatch.
             * @constructor
             * @param {gleaner.v1alpha1.AccountBatch.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const AccountBatch = function (properties) {
                this.rows = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * AccountBatch meter.
             * @member {string} meter
             * @memberof gleaner.v1alpha1.AccountBatch
             * @instance
             */
            AccountBatch.prototype.meter = "";

            /**
             * AccountBatch from.
             * @member {number} from
             * @memberof gleaner.v1alpha1.AccountBatch
             * @instance
             */
            AccountBatch.prototype.from = 0;

            /**
             * AccountBatch to.
             * @member {number} to
             * @memberof gleaner.v1alpha1.AccountBatch
             * @instance
             */
            AccountBatch.prototype.to = 0;

            /**
             * AccountBatch rows.
             * @member {Array.<gleaner.v1alpha1.AccountRow>} rows
             * @memberof gleaner.v1alpha1.AccountBatch
             * @instance
             */
            AccountBatch.prototype.rows = $util.emptyArray;

            /**
             * Encodes the specified AccountBatch message. Does not implicitly {@link gleaner.v1alpha1.AccountBatch.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.AccountBatch
             * @static
             * @param {gleaner.v1alpha1.AccountBatch.$Properties} message AccountBatch message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            AccountBatch.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.meter != null && $Object.hasOwnProperty.call(message, "meter") && message.meter !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.meter);
                if (message.from != null && $Object.hasOwnProperty.call(message, "from") && !$Object.is(message.from, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.from);
                if (message.to != null && $Object.hasOwnProperty.call(message, "to") && !$Object.is(message.to, 0))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.to);
                if (message.rows != null && message.rows.length)
                    for (let i = 0; i < message.rows.length; ++i)
                        $root.gleaner.v1alpha1.AccountRow.encode(message.rows[i], writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an AccountBatch message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.AccountBatch
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.AccountBatch & gleaner.v1alpha1.AccountBatch.$Shape} AccountBatch
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            AccountBatch.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.AccountBatch();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.meter = value;
                            else
                                delete message.meter;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.from = value;
                            else
                                delete message.from;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.to = value;
                            else
                                delete message.to;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.rows && message.rows.length))
                                message.rows = [];
                            message.rows.push($root.gleaner.v1alpha1.AccountRow.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return AccountBatch;
        })();

        v1alpha1.AccountRow = (function() {

            /**
             * Properties of an AccountRow.
             * @typedef {Object} gleaner.v1alpha1.AccountRow.$Properties
             * @property {string} [workload] AccountRow workload
             * @property {Array.<number>} [figures] AccountRow figures
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an AccountRow.
             * @memberof gleaner.v1alpha1
             * @interface IAccountRow
             * @augments gleaner.v1alpha1.AccountRow.$Properties
             * @deprecated Use gleaner.v1alpha1.AccountRow.$Properties instead.
             */

            /**
             * Shape of an AccountRow.
             * @typedef {gleaner.v1alpha1.AccountRow.$Properties} gleaner.v1alpha1.AccountRow.$Shape
             */

            /**
             * Constructs a new AccountRow.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an AccountRow.
             * @constructor
             * @param {gleaner.v1alpha1.AccountRow.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const AccountRow = function (properties) {
                this.figures = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * AccountRow workload.
             * @member {string} workload
             * @memberof gleaner.v1alpha1.AccountRow
             * @instance
             */
            AccountRow.prototype.workload = "";

            /**
             * AccountRow figures.
             * @member {Array.<number>} figures
             * @memberof gleaner.v1alpha1.AccountRow
             * @instance
             */
            AccountRow.prototype.figures = $util.emptyArray;

            /**
             * Encodes the specified AccountRow message. Does not implicitly {@link gleaner.v1alpha1.AccountRow.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.AccountRow
             * @static
             * @param {gleaner.v1alpha1.AccountRow.$Properties} message AccountRow message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            AccountRow.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.workload != null && $Object.hasOwnProperty.call(message, "workload") && message.workload !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.workload);
                if (message.figures != null && message.figures.length)
                    writer.uint32(/* id 2, wireType 2 =*/18).doubles(message.figures);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an AccountRow message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.AccountRow
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.AccountRow & gleaner.v1alpha1.AccountRow.$Shape} AccountRow
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            AccountRow.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.AccountRow();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.workload = value;
                            else
                                delete message.workload;
                            continue;
                        }
                    case 2: {
                            if (wireType === 2) {
                                if (!(message.figures && message.figures.length))
                                    message.figures = [];
                                reader.doubles(message.figures);
                                continue;
                            }
                            if (wireType !== 1)
                                break;
                            if (!(message.figures && message.figures.length))
                                message.figures = [];
                            message.figures.push(reader.double());
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return AccountRow;
        })();

        v1alpha1.AccountReceipt = (function() {

            /**
             * Properties of an AccountReceipt.
             * @typedef {Object} gleaner.v1alpha1.AccountReceipt.$Properties
             * @property {string} [meter] AccountReceipt meter
             * @property {number} [to] AccountReceipt to
             * @property {number} [nextInSeconds] AccountReceipt nextInSeconds
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an AccountReceipt.
             * @memberof gleaner.v1alpha1
             * @interface IAccountReceipt
             * @augments gleaner.v1alpha1.AccountReceipt.$Properties
             * @deprecated Use gleaner.v1alpha1.AccountReceipt.$Properties instead.
             */

            /**
             * Shape of an AccountReceipt.
             * @typedef {gleaner.v1alpha1.AccountReceipt.$Properties} gleaner.v1alpha1.AccountReceipt.$Shape
             */

            /**
             * Constructs a new AccountReceipt.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an AccountReceipt.
             * @constructor
             * @param {gleaner.v1alpha1.AccountReceipt.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const AccountReceipt = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * AccountReceipt meter.
             * @member {string} meter
             * @memberof gleaner.v1alpha1.AccountReceipt
             * @instance
             */
            AccountReceipt.prototype.meter = "";

            /**
             * AccountReceipt to.
             * @member {number} to
             * @memberof gleaner.v1alpha1.AccountReceipt
             * @instance
             */
            AccountReceipt.prototype.to = 0;

            /**
             * AccountReceipt nextInSeconds.
             * @member {number} nextInSeconds
             * @memberof gleaner.v1alpha1.AccountReceipt
             * @instance
             */
            AccountReceipt.prototype.nextInSeconds = 0;

            /**
             * Encodes the specified AccountReceipt message. Does not implicitly {@link gleaner.v1alpha1.AccountReceipt.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.AccountReceipt
             * @static
             * @param {gleaner.v1alpha1.AccountReceipt.$Properties} message AccountReceipt message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            AccountReceipt.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.meter != null && $Object.hasOwnProperty.call(message, "meter") && message.meter !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.meter);
                if (message.to != null && $Object.hasOwnProperty.call(message, "to") && !$Object.is(message.to, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.to);
                if (message.nextInSeconds != null && $Object.hasOwnProperty.call(message, "nextInSeconds") && !$Object.is(message.nextInSeconds, 0))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.nextInSeconds);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an AccountReceipt message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.AccountReceipt
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.AccountReceipt & gleaner.v1alpha1.AccountReceipt.$Shape} AccountReceipt
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            AccountReceipt.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.AccountReceipt();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.meter = value;
                            else
                                delete message.meter;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.to = value;
                            else
                                delete message.to;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.nextInSeconds = value;
                            else
                                delete message.nextInSeconds;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return AccountReceipt;
        })();

        v1alpha1.SignalQuery = (function() {

            /**
             * Properties of a SignalQuery.
             * @typedef {Object} gleaner.v1alpha1.SignalQuery.$Properties
             * @property {number} [id] SignalQuery id
             * @property {string} [signal] SignalQuery signal
             * @property {Array.<string>} [podUids] SignalQuery podUids
             * @property {string} [scope] SignalQuery scope
             * @property {number} [windowSeconds] SignalQuery windowSeconds
             * @property {string} [statistic] SignalQuery statistic
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a SignalQuery.
             * @memberof gleaner.v1alpha1
             * @interface ISignalQuery
             * @augments gleaner.v1alpha1.SignalQuery.$Properties
             * @deprecated Use gleaner.v1alpha1.SignalQuery.$Properties instead.
             */

            /**
             * Shape of a SignalQuery.
             * @typedef {gleaner.v1alpha1.SignalQuery.$Properties} gleaner.v1alpha1.SignalQuery.$Shape
             */

            /**
             * Constructs a new SignalQuery.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a SignalQuery.
             * @constructor
             * @param {gleaner.v1alpha1.SignalQuery.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const SignalQuery = function (properties) {
                this.podUids = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * SignalQuery id.
             * @member {number} id
             * @memberof gleaner.v1alpha1.SignalQuery
             * @instance
             */
            SignalQuery.prototype.id = 0;

            /**
             * SignalQuery signal.
             * @member {string} signal
             * @memberof gleaner.v1alpha1.SignalQuery
             * @instance
             */
            SignalQuery.prototype.signal = "";

            /**
             * SignalQuery podUids.
             * @member {Array.<string>} podUids
             * @memberof gleaner.v1alpha1.SignalQuery
             * @instance
             */
            SignalQuery.prototype.podUids = $util.emptyArray;

            /**
             * SignalQuery scope.
             * @member {string} scope
             * @memberof gleaner.v1alpha1.SignalQuery
             * @instance
             */
            SignalQuery.prototype.scope = "";

            /**
             * SignalQuery windowSeconds.
             * @member {number} windowSeconds
             * @memberof gleaner.v1alpha1.SignalQuery
             * @instance
             */
            SignalQuery.prototype.windowSeconds = 0;

            /**
             * SignalQuery statistic.
             * @member {string} statistic
             * @memberof gleaner.v1alpha1.SignalQuery
             * @instance
             */
            SignalQuery.prototype.statistic = "";

            /**
             * Encodes the specified SignalQuery message. Does not implicitly {@link gleaner.v1alpha1.SignalQuery.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.SignalQuery
             * @static
             * @param {gleaner.v1alpha1.SignalQuery.$Properties} message SignalQuery message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            SignalQuery.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== 0)
                    writer.uint32(/* id 1, wireType 0 =*/8).uint32(message.id);
                if (message.signal != null && $Object.hasOwnProperty.call(message, "signal") && message.signal !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.signal);
                if (message.podUids != null && message.podUids.length)
                    for (let i = 0; i < message.podUids.length; ++i)
                        writer.uint32(/* id 3, wireType 2 =*/26).string(message.podUids[i]);
                if (message.scope != null && $Object.hasOwnProperty.call(message, "scope") && message.scope !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.scope);
                if (message.windowSeconds != null && $Object.hasOwnProperty.call(message, "windowSeconds") && !$Object.is(message.windowSeconds, 0))
                    writer.uint32(/* id 5, wireType 1 =*/41).double(message.windowSeconds);
                if (message.statistic != null && $Object.hasOwnProperty.call(message, "statistic") && message.statistic !== "")
                    writer.uint32(/* id 6, wireType 2 =*/50).string(message.statistic);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a SignalQuery message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.SignalQuery
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.SignalQuery & gleaner.v1alpha1.SignalQuery.$Shape} SignalQuery
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            SignalQuery.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.SignalQuery();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.id = value;
                            else
                                delete message.id;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.signal = value;
                            else
                                delete message.signal;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.podUids && message.podUids.length))
                                message.podUids = [];
                            message.podUids.push(reader.stringVerify());
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.scope = value;
                            else
                                delete message.scope;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.windowSeconds = value;
                            else
                                delete message.windowSeconds;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.statistic = value;
                            else
                                delete message.statistic;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return SignalQuery;
        })();

        v1alpha1.SignalAnswer = (function() {

            /**
             * Properties of a SignalAnswer.
             * @typedef {Object} gleaner.v1alpha1.SignalAnswer.$Properties
             * @property {number} [id] SignalAnswer id
             * @property {Array.<gleaner.v1alpha1.SignalValue.$Properties>} [values] SignalAnswer values
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a SignalAnswer.
             * @memberof gleaner.v1alpha1
             * @interface ISignalAnswer
             * @augments gleaner.v1alpha1.SignalAnswer.$Properties
             * @deprecated Use gleaner.v1alpha1.SignalAnswer.$Properties instead.
             */

            /**
             * Shape of a SignalAnswer.
             * @typedef {gleaner.v1alpha1.SignalAnswer.$Properties} gleaner.v1alpha1.SignalAnswer.$Shape
             */

            /**
             * Constructs a new SignalAnswer.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a SignalAnswer.
             * @constructor
             * @param {gleaner.v1alpha1.SignalAnswer.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const SignalAnswer = function (properties) {
                this.values = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * SignalAnswer id.
             * @member {number} id
             * @memberof gleaner.v1alpha1.SignalAnswer
             * @instance
             */
            SignalAnswer.prototype.id = 0;

            /**
             * SignalAnswer values.
             * @member {Array.<gleaner.v1alpha1.SignalValue>} values
             * @memberof gleaner.v1alpha1.SignalAnswer
             * @instance
             */
            SignalAnswer.prototype.values = $util.emptyArray;

            /**
             * Encodes the specified SignalAnswer message. Does not implicitly {@link gleaner.v1alpha1.SignalAnswer.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.SignalAnswer
             * @static
             * @param {gleaner.v1alpha1.SignalAnswer.$Properties} message SignalAnswer message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            SignalAnswer.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== 0)
                    writer.uint32(/* id 1, wireType 0 =*/8).uint32(message.id);
                if (message.values != null && message.values.length)
                    for (let i = 0; i < message.values.length; ++i)
                        $root.gleaner.v1alpha1.SignalValue.encode(message.values[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a SignalAnswer message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.SignalAnswer
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.SignalAnswer & gleaner.v1alpha1.SignalAnswer.$Shape} SignalAnswer
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            SignalAnswer.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.SignalAnswer();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.id = value;
                            else
                                delete message.id;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.values && message.values.length))
                                message.values = [];
                            message.values.push($root.gleaner.v1alpha1.SignalValue.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return SignalAnswer;
        })();

        v1alpha1.SignalValue = (function() {

            /**
             * Properties of a SignalValue.
             * @typedef {Object} gleaner.v1alpha1.SignalValue.$Properties
             * @property {string} [podUid] SignalValue podUid
             * @property {number} [value] SignalValue value
             * @property {number} [ageSeconds] SignalValue ageSeconds
             * @property {number} [windowSeconds] SignalValue windowSeconds
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a SignalValue.
             * @memberof gleaner.v1alpha1
             * @interface ISignalValue
             * @augments gleaner.v1alpha1.SignalValue.$Properties
             * @deprecated Use gleaner.v1alpha1.SignalValue.$Properties instead.
             */

            /**
             * Shape of a SignalValue.
             * @typedef {gleaner.v1alpha1.SignalValue.$Properties} gleaner.v1alpha1.SignalValue.$Shape
             */

            /**
             * Constructs a new SignalValue.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a SignalValue.
             * @constructor
             * @param {gleaner.v1alpha1.SignalValue.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const SignalValue = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * SignalValue podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.SignalValue
             * @instance
             */
            SignalValue.prototype.podUid = "";

            /**
             * SignalValue value.
             * @member {number} value
             * @memberof gleaner.v1alpha1.SignalValue
             * @instance
             */
            SignalValue.prototype.value = 0;

            /**
             * SignalValue ageSeconds.
             * @member {number} ageSeconds
             * @memberof gleaner.v1alpha1.SignalValue
             * @instance
             */
            SignalValue.prototype.ageSeconds = 0;

            /**
             * SignalValue windowSeconds.
             * @member {number} windowSeconds
             * @memberof gleaner.v1alpha1.SignalValue
             * @instance
             */
            SignalValue.prototype.windowSeconds = 0;

            /**
             * Encodes the specified SignalValue message. Does not implicitly {@link gleaner.v1alpha1.SignalValue.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.SignalValue
             * @static
             * @param {gleaner.v1alpha1.SignalValue.$Properties} message SignalValue message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            SignalValue.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.value != null && $Object.hasOwnProperty.call(message, "value") && !$Object.is(message.value, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.value);
                if (message.ageSeconds != null && $Object.hasOwnProperty.call(message, "ageSeconds") && !$Object.is(message.ageSeconds, 0))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.ageSeconds);
                if (message.windowSeconds != null && $Object.hasOwnProperty.call(message, "windowSeconds") && !$Object.is(message.windowSeconds, 0))
                    writer.uint32(/* id 4, wireType 1 =*/33).double(message.windowSeconds);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a SignalValue message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.SignalValue
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.SignalValue & gleaner.v1alpha1.SignalValue.$Shape} SignalValue
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            SignalValue.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.SignalValue();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.value = value;
                            else
                                delete message.value;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.ageSeconds = value;
                            else
                                delete message.ageSeconds;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.windowSeconds = value;
                            else
                                delete message.windowSeconds;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return SignalValue;
        })();

        v1alpha1.History = (function() {

            /**
             * Properties of a History.
             * @typedef {Object} gleaner.v1alpha1.History.$Properties
             * @property {string} [nodeUid] History nodeUid
             * @property {boolean} [more] History more
             * @property {Array.<gleaner.v1alpha1.HistoryPod.$Properties>} [pods] History pods
             * @property {Array.<number>} [times] History times
             * @property {Array.<number>} [outsideCpu] History outsideCpu
             * @property {Array.<number>} [outsideMemory] History outsideMemory
             * @property {Array.<number>} [totalCounts] History totalCounts
             * @property {Array.<number>} [podCounts] History podCounts
             * @property {Array.<number>} [totalCpu] History totalCpu
             * @property {Array.<number>} [totalMemory] History totalMemory
             * @property {Array.<number>} [podRows] History podRows
             * @property {Array.<number>} [podCpu] History podCpu
             * @property {Array.<number>} [podMemory] History podMemory
             * @property {Array.<number>} [podWholeCpu] History podWholeCpu
             * @property {Array.<number>} [podMeanCpu] History podMeanCpu
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a History.
             * @memberof gleaner.v1alpha1
             * @interface IHistory
             * @augments gleaner.v1alpha1.History.$Properties
             * @deprecated Use gleaner.v1alpha1.History.$Properties instead.
             */

            /**
             * Shape of a History.
             * @typedef {gleaner.v1alpha1.History.$Properties} gleaner.v1alpha1.History.$Shape
             */

            /**
             * Constructs a new History.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a History.
             * @constructor
             * @param {gleaner.v1alpha1.History.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const History = function (properties) {
                this.pods = [];
                this.times = [];
                this.outsideCpu = [];
                this.outsideMemory = [];
                this.totalCounts = [];
                this.podCounts = [];
                this.totalCpu = [];
                this.totalMemory = [];
                this.podRows = [];
                this.podCpu = [];
                this.podMemory = [];
                this.podWholeCpu = [];
                this.podMeanCpu = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * History nodeUid.
             * @member {string} nodeUid
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.nodeUid = "";

            /**
             * History more.
             * @member {boolean} more
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.more = false;

            /**
             * History pods.
             * @member {Array.<gleaner.v1alpha1.HistoryPod>} pods
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.pods = $util.emptyArray;

            /**
             * History times.
             * @member {Array.<number>} times
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.times = $util.emptyArray;

            /**
             * History outsideCpu.
             * @member {Array.<number>} outsideCpu
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.outsideCpu = $util.emptyArray;

            /**
             * History outsideMemory.
             * @member {Array.<number>} outsideMemory
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.outsideMemory = $util.emptyArray;

            /**
             * History totalCounts.
             * @member {Array.<number>} totalCounts
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.totalCounts = $util.emptyArray;

            /**
             * History podCounts.
             * @member {Array.<number>} podCounts
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.podCounts = $util.emptyArray;

            /**
             * History totalCpu.
             * @member {Array.<number>} totalCpu
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.totalCpu = $util.emptyArray;

            /**
             * History totalMemory.
             * @member {Array.<number>} totalMemory
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.totalMemory = $util.emptyArray;

            /**
             * History podRows.
             * @member {Array.<number>} podRows
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.podRows = $util.emptyArray;

            /**
             * History podCpu.
             * @member {Array.<number>} podCpu
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.podCpu = $util.emptyArray;

            /**
             * History podMemory.
             * @member {Array.<number>} podMemory
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.podMemory = $util.emptyArray;

            /**
             * History podWholeCpu.
             * @member {Array.<number>} podWholeCpu
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.podWholeCpu = $util.emptyArray;

            /**
             * History podMeanCpu.
             * @member {Array.<number>} podMeanCpu
             * @memberof gleaner.v1alpha1.History
             * @instance
             */
            History.prototype.podMeanCpu = $util.emptyArray;

            /**
             * Encodes the specified History message. Does not implicitly {@link gleaner.v1alpha1.History.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.History
             * @static
             * @param {gleaner.v1alpha1.History.$Properties} message History message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            History.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.nodeUid != null && $Object.hasOwnProperty.call(message, "nodeUid") && message.nodeUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.nodeUid);
                if (message.more != null && $Object.hasOwnProperty.call(message, "more") && message.more !== false)
                    writer.uint32(/* id 2, wireType 0 =*/16).bool(message.more);
                if (message.pods != null && message.pods.length)
                    for (let i = 0; i < message.pods.length; ++i)
                        $root.gleaner.v1alpha1.HistoryPod.encode(message.pods[i], writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.times != null && message.times.length)
                    writer.uint32(/* id 4, wireType 2 =*/34).uint32s(message.times);
                if (message.outsideCpu != null && message.outsideCpu.length)
                    writer.uint32(/* id 5, wireType 2 =*/42).uint32s(message.outsideCpu);
                if (message.outsideMemory != null && message.outsideMemory.length)
                    writer.uint32(/* id 6, wireType 2 =*/50).uint32s(message.outsideMemory);
                if (message.totalCounts != null && message.totalCounts.length)
                    writer.uint32(/* id 7, wireType 2 =*/58).uint32s(message.totalCounts);
                if (message.podCounts != null && message.podCounts.length)
                    writer.uint32(/* id 8, wireType 2 =*/66).uint32s(message.podCounts);
                if (message.totalCpu != null && message.totalCpu.length)
                    writer.uint32(/* id 9, wireType 2 =*/74).uint32s(message.totalCpu);
                if (message.totalMemory != null && message.totalMemory.length)
                    writer.uint32(/* id 10, wireType 2 =*/82).uint32s(message.totalMemory);
                if (message.podRows != null && message.podRows.length)
                    writer.uint32(/* id 11, wireType 2 =*/90).uint32s(message.podRows);
                if (message.podCpu != null && message.podCpu.length)
                    writer.uint32(/* id 12, wireType 2 =*/98).uint32s(message.podCpu);
                if (message.podMemory != null && message.podMemory.length)
                    writer.uint32(/* id 13, wireType 2 =*/106).uint32s(message.podMemory);
                if (message.podWholeCpu != null && message.podWholeCpu.length)
                    writer.uint32(/* id 14, wireType 2 =*/114).uint32s(message.podWholeCpu);
                if (message.podMeanCpu != null && message.podMeanCpu.length)
                    writer.uint32(/* id 15, wireType 2 =*/122).uint32s(message.podMeanCpu);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a History message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.History
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.History & gleaner.v1alpha1.History.$Shape} History
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            History.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.History();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.nodeUid = value;
                            else
                                delete message.nodeUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.more = value;
                            else
                                delete message.more;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.pods && message.pods.length))
                                message.pods = [];
                            message.pods.push($root.gleaner.v1alpha1.HistoryPod.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 4: {
                            if (wireType === 2) {
                                if (!(message.times && message.times.length))
                                    message.times = [];
                                reader.uint32s(message.times);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.times && message.times.length))
                                message.times = [];
                            message.times.push(reader.uint32());
                            continue;
                        }
                    case 5: {
                            if (wireType === 2) {
                                if (!(message.outsideCpu && message.outsideCpu.length))
                                    message.outsideCpu = [];
                                reader.uint32s(message.outsideCpu);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.outsideCpu && message.outsideCpu.length))
                                message.outsideCpu = [];
                            message.outsideCpu.push(reader.uint32());
                            continue;
                        }
                    case 6: {
                            if (wireType === 2) {
                                if (!(message.outsideMemory && message.outsideMemory.length))
                                    message.outsideMemory = [];
                                reader.uint32s(message.outsideMemory);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.outsideMemory && message.outsideMemory.length))
                                message.outsideMemory = [];
                            message.outsideMemory.push(reader.uint32());
                            continue;
                        }
                    case 7: {
                            if (wireType === 2) {
                                if (!(message.totalCounts && message.totalCounts.length))
                                    message.totalCounts = [];
                                reader.uint32s(message.totalCounts);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.totalCounts && message.totalCounts.length))
                                message.totalCounts = [];
                            message.totalCounts.push(reader.uint32());
                            continue;
                        }
                    case 8: {
                            if (wireType === 2) {
                                if (!(message.podCounts && message.podCounts.length))
                                    message.podCounts = [];
                                reader.uint32s(message.podCounts);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.podCounts && message.podCounts.length))
                                message.podCounts = [];
                            message.podCounts.push(reader.uint32());
                            continue;
                        }
                    case 9: {
                            if (wireType === 2) {
                                if (!(message.totalCpu && message.totalCpu.length))
                                    message.totalCpu = [];
                                reader.uint32s(message.totalCpu);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.totalCpu && message.totalCpu.length))
                                message.totalCpu = [];
                            message.totalCpu.push(reader.uint32());
                            continue;
                        }
                    case 10: {
                            if (wireType === 2) {
                                if (!(message.totalMemory && message.totalMemory.length))
                                    message.totalMemory = [];
                                reader.uint32s(message.totalMemory);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.totalMemory && message.totalMemory.length))
                                message.totalMemory = [];
                            message.totalMemory.push(reader.uint32());
                            continue;
                        }
                    case 11: {
                            if (wireType === 2) {
                                if (!(message.podRows && message.podRows.length))
                                    message.podRows = [];
                                reader.uint32s(message.podRows);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.podRows && message.podRows.length))
                                message.podRows = [];
                            message.podRows.push(reader.uint32());
                            continue;
                        }
                    case 12: {
                            if (wireType === 2) {
                                if (!(message.podCpu && message.podCpu.length))
                                    message.podCpu = [];
                                reader.uint32s(message.podCpu);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.podCpu && message.podCpu.length))
                                message.podCpu = [];
                            message.podCpu.push(reader.uint32());
                            continue;
                        }
                    case 13: {
                            if (wireType === 2) {
                                if (!(message.podMemory && message.podMemory.length))
                                    message.podMemory = [];
                                reader.uint32s(message.podMemory);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.podMemory && message.podMemory.length))
                                message.podMemory = [];
                            message.podMemory.push(reader.uint32());
                            continue;
                        }
                    case 14: {
                            if (wireType === 2) {
                                if (!(message.podWholeCpu && message.podWholeCpu.length))
                                    message.podWholeCpu = [];
                                reader.uint32s(message.podWholeCpu);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.podWholeCpu && message.podWholeCpu.length))
                                message.podWholeCpu = [];
                            message.podWholeCpu.push(reader.uint32());
                            continue;
                        }
                    case 15: {
                            if (wireType === 2) {
                                if (!(message.podMeanCpu && message.podMeanCpu.length))
                                    message.podMeanCpu = [];
                                reader.uint32s(message.podMeanCpu);
                                continue;
                            }
                            if (wireType !== 0)
                                break;
                            if (!(message.podMeanCpu && message.podMeanCpu.length))
                                message.podMeanCpu = [];
                            message.podMeanCpu.push(reader.uint32());
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return History;
        })();

        v1alpha1.HistoryPod = (function() {

            /**
             * Properties of a HistoryPod.
             * @typedef {Object} gleaner.v1alpha1.HistoryPod.$Properties
             * @property {string} [uid] HistoryPod uid
             * @property {string} [workload] HistoryPod workload
             * @property {number} [requestCpu] HistoryPod requestCpu
             * @property {number} [requestMemory] HistoryPod requestMemory
             * @property {boolean} [ownsCpus] HistoryPod ownsCpus
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a HistoryPod.
             * @memberof gleaner.v1alpha1
             * @interface IHistoryPod
             * @augments gleaner.v1alpha1.HistoryPod.$Properties
             * @deprecated Use gleaner.v1alpha1.HistoryPod.$Properties instead.
             */

            /**
             * Shape of a HistoryPod.
             * @typedef {gleaner.v1alpha1.HistoryPod.$Properties} gleaner.v1alpha1.HistoryPod.$Shape
             */

            /**
             * Constructs a new HistoryPod.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a HistoryPod.
             * @constructor
             * @param {gleaner.v1alpha1.HistoryPod.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const HistoryPod = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * HistoryPod uid.
             * @member {string} uid
             * @memberof gleaner.v1alpha1.HistoryPod
             * @instance
             */
            HistoryPod.prototype.uid = "";

            /**
             * HistoryPod workload.
             * @member {string} workload
             * @memberof gleaner.v1alpha1.HistoryPod
             * @instance
             */
            HistoryPod.prototype.workload = "";

            /**
             * HistoryPod requestCpu.
             * @member {number} requestCpu
             * @memberof gleaner.v1alpha1.HistoryPod
             * @instance
             */
            HistoryPod.prototype.requestCpu = 0;

            /**
             * HistoryPod requestMemory.
             * @member {number} requestMemory
             * @memberof gleaner.v1alpha1.HistoryPod
             * @instance
             */
            HistoryPod.prototype.requestMemory = 0;

            /**
             * HistoryPod ownsCpus.
             * @member {boolean} ownsCpus
             * @memberof gleaner.v1alpha1.HistoryPod
             * @instance
             */
            HistoryPod.prototype.ownsCpus = false;

            /**
             * Encodes the specified HistoryPod message. Does not implicitly {@link gleaner.v1alpha1.HistoryPod.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.HistoryPod
             * @static
             * @param {gleaner.v1alpha1.HistoryPod.$Properties} message HistoryPod message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            HistoryPod.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.uid != null && $Object.hasOwnProperty.call(message, "uid") && message.uid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.uid);
                if (message.workload != null && $Object.hasOwnProperty.call(message, "workload") && message.workload !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.workload);
                if (message.requestCpu != null && $Object.hasOwnProperty.call(message, "requestCpu") && !$Object.is(message.requestCpu, 0))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.requestCpu);
                if (message.requestMemory != null && $Object.hasOwnProperty.call(message, "requestMemory") && !$Object.is(message.requestMemory, 0))
                    writer.uint32(/* id 4, wireType 1 =*/33).double(message.requestMemory);
                if (message.ownsCpus != null && $Object.hasOwnProperty.call(message, "ownsCpus") && message.ownsCpus !== false)
                    writer.uint32(/* id 5, wireType 0 =*/40).bool(message.ownsCpus);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a HistoryPod message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.HistoryPod
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.HistoryPod & gleaner.v1alpha1.HistoryPod.$Shape} HistoryPod
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            HistoryPod.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.HistoryPod();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.uid = value;
                            else
                                delete message.uid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.workload = value;
                            else
                                delete message.workload;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.requestCpu = value;
                            else
                                delete message.requestCpu;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.requestMemory = value;
                            else
                                delete message.requestMemory;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.ownsCpus = value;
                            else
                                delete message.ownsCpus;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return HistoryPod;
        })();

        v1alpha1.Amounts = (function() {

            /**
             * Properties of an Amounts.
             * @typedef {Object} gleaner.v1alpha1.Amounts.$Properties
             * @property {number} [cpu] Amounts cpu
             * @property {number} [memory] Amounts memory
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an Amounts.
             * @memberof gleaner.v1alpha1
             * @interface IAmounts
             * @augments gleaner.v1alpha1.Amounts.$Properties
             * @deprecated Use gleaner.v1alpha1.Amounts.$Properties instead.
             */

            /**
             * Shape of an Amounts.
             * @typedef {gleaner.v1alpha1.Amounts.$Properties} gleaner.v1alpha1.Amounts.$Shape
             */

            /**
             * Constructs a new Amounts.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an Amounts.
             * @constructor
             * @param {gleaner.v1alpha1.Amounts.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Amounts = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Amounts cpu.
             * @member {number} cpu
             * @memberof gleaner.v1alpha1.Amounts
             * @instance
             */
            Amounts.prototype.cpu = 0;

            /**
             * Amounts memory.
             * @member {number} memory
             * @memberof gleaner.v1alpha1.Amounts
             * @instance
             */
            Amounts.prototype.memory = 0;

            /**
             * Encodes the specified Amounts message. Does not implicitly {@link gleaner.v1alpha1.Amounts.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Amounts
             * @static
             * @param {gleaner.v1alpha1.Amounts.$Properties} message Amounts message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Amounts.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.cpu != null && $Object.hasOwnProperty.call(message, "cpu") && !$Object.is(message.cpu, 0))
                    writer.uint32(/* id 1, wireType 1 =*/9).double(message.cpu);
                if (message.memory != null && $Object.hasOwnProperty.call(message, "memory") && !$Object.is(message.memory, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.memory);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an Amounts message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Amounts
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Amounts & gleaner.v1alpha1.Amounts.$Shape} Amounts
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Amounts.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Amounts();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.cpu = value;
                            else
                                delete message.cpu;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.memory = value;
                            else
                                delete message.memory;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Amounts;
        })();

        v1alpha1.Measurement = (function() {

            /**
             * Properties of a Measurement.
             * @typedef {Object} gleaner.v1alpha1.Measurement.$Properties
             * @property {gleaner.v1alpha1.Amounts.$Properties} [usage] Measurement usage
             * @property {gleaner.v1alpha1.Amounts.$Properties} [peak] Measurement peak
             * @property {Array.<string>} [profiledPods] Measurement profiledPods
             * @property {Array.<gleaner.v1alpha1.NewPod.$Properties>} [newPods] Measurement newPods
             * @property {gleaner.v1alpha1.Load.$Properties} [load] Measurement load
             * @property {gleaner.v1alpha1.Amounts.$Properties} [offline] Measurement offline
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Measurement.
             * @memberof gleaner.v1alpha1
             * @interface IMeasurement
             * @augments gleaner.v1alpha1.Measurement.$Properties
             * @deprecated Use gleaner.v1alpha1.Measurement.$Properties instead.
             */

            /**
             * Shape of a Measurement.
             * @typedef {gleaner.v1alpha1.Measurement.$Properties} gleaner.v1alpha1.Measurement.$Shape
             */

            /**
             * Constructs a new Measurement.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Measurement.
             * @constructor
             * @param {gleaner.v1alpha1.Measurement.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Measurement = function (properties) {
                this.profiledPods = [];
                this.newPods = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Measurement usage.
             * @member {gleaner.v1alpha1.Amounts} usage
             * @memberof gleaner.v1alpha1.Measurement
             * @instance
             */
            Measurement.prototype.usage = null;

            /**
             * Measurement peak.
             * @member {gleaner.v1alpha1.Amounts} peak
             * @memberof gleaner.v1alpha1.Measurement
             * @instance
             */
            Measurement.prototype.peak = null;

            /**
             * Measurement profiledPods.
             * @member {Array.<string>} profiledPods
             * @memberof gleaner.v1alpha1.Measurement
             * @instance
             */
            Measurement.prototype.profiledPods = $util.emptyArray;

            /**
             * Measurement newPods.
             * @member {Array.<gleaner.v1alpha1.NewPod>} newPods
             * @memberof gleaner.v1alpha1.Measurement
             * @instance
             */
            Measurement.prototype.newPods = $util.emptyArray;

            /**
             * Measurement load.
             * @member {gleaner.v1alpha1.Load} load
             * @memberof gleaner.v1alpha1.Measurement
             * @instance
             */
            Measurement.prototype.load = null;

            /**
             * Measurement offline.
             * @member {gleaner.v1alpha1.Amounts} offline
             * @memberof gleaner.v1alpha1.Measurement
             * @instance
             */
            Measurement.prototype.offline = null;

            /**
             * Encodes the specified Measurement message. Does not implicitly {@link gleaner.v1alpha1.Measurement.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Measurement
             * @static
             * @param {gleaner.v1alpha1.Measurement.$Properties} message Measurement message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Measurement.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.usage != null && $Object.hasOwnProperty.call(message, "usage"))
                    $root.gleaner.v1alpha1.Amounts.encode(message.usage, writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
                if (message.peak != null && $Object.hasOwnProperty.call(message, "peak"))
                    $root.gleaner.v1alpha1.Amounts.encode(message.peak, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.profiledPods != null && message.profiledPods.length)
                    for (let i = 0; i < message.profiledPods.length; ++i)
                        writer.uint32(/* id 3, wireType 2 =*/26).string(message.profiledPods[i]);
                if (message.newPods != null && message.newPods.length)
                    for (let i = 0; i < message.newPods.length; ++i)
                        $root.gleaner.v1alpha1.NewPod.encode(message.newPods[i], writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.load != null && $Object.hasOwnProperty.call(message, "load"))
                    $root.gleaner.v1alpha1.Load.encode(message.load, writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.offline != null && $Object.hasOwnProperty.call(message, "offline"))
                    $root.gleaner.v1alpha1.Amounts.encode(message.offline, writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Measurement message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Measurement
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Measurement & gleaner.v1alpha1.Measurement.$Shape} Measurement
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Measurement.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Measurement();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            message.usage = $root.gleaner.v1alpha1.Amounts.decode(reader, reader.size(), $undefined, _depth + 1, message.usage);
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.peak = $root.gleaner.v1alpha1.Amounts.decode(reader, reader.size(), $undefined, _depth + 1, message.peak);
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.profiledPods && message.profiledPods.length))
                                message.profiledPods = [];
                            message.profiledPods.push(reader.stringVerify());
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.newPods && message.newPods.length))
                                message.newPods = [];
                            message.newPods.push($root.gleaner.v1alpha1.NewPod.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            message.load = $root.gleaner.v1alpha1.Load.decode(reader, reader.size(), $undefined, _depth + 1, message.load);
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            message.offline = $root.gleaner.v1alpha1.Amounts.decode(reader, reader.size(), $undefined, _depth + 1, message.offline);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Measurement;
        })();

        v1alpha1.Load = (function() {

            /**
             * Properties of a Load.
             * @typedef {Object} gleaner.v1alpha1.Load.$Properties
             * @property {number} [one] Load one
             * @property {number} [five] Load five
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Load.
             * @memberof gleaner.v1alpha1
             * @interface ILoad
             * @augments gleaner.v1alpha1.Load.$Properties
             * @deprecated Use gleaner.v1alpha1.Load.$Properties instead.
             */

            /**
             * Shape of a Load.
             * @typedef {gleaner.v1alpha1.Load.$Properties} gleaner.v1alpha1.Load.$Shape
             */

            /**
             * Constructs a new Load.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Load.
             * @constructor
             * @param {gleaner.v1alpha1.Load.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Load = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Load one.
             * @member {number} one
             * @memberof gleaner.v1alpha1.Load
             * @instance
             */
            Load.prototype.one = 0;

            /**
             * Load five.
             * @member {number} five
             * @memberof gleaner.v1alpha1.Load
             * @instance
             */
            Load.prototype.five = 0;

            /**
             * Encodes the specified Load message. Does not implicitly {@link gleaner.v1alpha1.Load.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Load
             * @static
             * @param {gleaner.v1alpha1.Load.$Properties} message Load message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Load.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.one != null && $Object.hasOwnProperty.call(message, "one") && !$Object.is(message.one, 0))
                    writer.uint32(/* id 1, wireType 1 =*/9).double(message.one);
                if (message.five != null && $Object.hasOwnProperty.call(message, "five") && !$Object.is(message.five, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.five);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Load message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Load
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Load & gleaner.v1alpha1.Load.$Shape} Load
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Load.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Load();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.one = value;
                            else
                                delete message.one;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.five = value;
                            else
                                delete message.five;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Load;
        })();

        v1alpha1.NewPod = (function() {

            /**
             * Properties of a NewPod.
             * @typedef {Object} gleaner.v1alpha1.NewPod.$Properties
             * @property {string} [uid] NewPod uid
             * @property {gleaner.v1alpha1.Amounts.$Properties} [usage] NewPod usage
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a NewPod.
             * @memberof gleaner.v1alpha1
             * @interface INewPod
             * @augments gleaner.v1alpha1.NewPod.$Properties
             * @deprecated Use gleaner.v1alpha1.NewPod.$Properties instead.
             */

            /**
             * Shape of a NewPod.
             * @typedef {gleaner.v1alpha1.NewPod.$Properties} gleaner.v1alpha1.NewPod.$Shape
             */

            /**
             * Constructs a new NewPod.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a NewPod.
             * @constructor
             * @param {gleaner.v1alpha1.NewPod.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const NewPod = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * NewPod uid.
             * @member {string} uid
             * @memberof gleaner.v1alpha1.NewPod
             * @instance
             */
            NewPod.prototype.uid = "";

            /**
             * NewPod usage.
             * @member {gleaner.v1alpha1.Amounts} usage
             * @memberof gleaner.v1alpha1.NewPod
             * @instance
             */
            NewPod.prototype.usage = null;

            /**
             * Encodes the specified NewPod message. Does not implicitly {@link gleaner.v1alpha1.NewPod.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.NewPod
             * @static
             * @param {gleaner.v1alpha1.NewPod.$Properties} message NewPod message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            NewPod.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.uid != null && $Object.hasOwnProperty.call(message, "uid") && message.uid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.uid);
                if (message.usage != null && $Object.hasOwnProperty.call(message, "usage"))
                    $root.gleaner.v1alpha1.Amounts.encode(message.usage, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a NewPod message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.NewPod
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.NewPod & gleaner.v1alpha1.NewPod.$Shape} NewPod
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            NewPod.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.NewPod();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.uid = value;
                            else
                                delete message.uid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.usage = $root.gleaner.v1alpha1.Amounts.decode(reader, reader.size(), $undefined, _depth + 1, message.usage);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return NewPod;
        })();

        v1alpha1.Placement = (function() {

            /**
             * Properties of a Placement.
             * @typedef {Object} gleaner.v1alpha1.Placement.$Properties
             * @property {string} [runtime] Placement runtime
             * @property {string} [cpusetsOff] Placement cpusetsOff
             * @property {number} [pinnableCpus] Placement pinnableCpus
             * @property {gleaner.v1alpha1.Topology.$Properties} [topology] Placement topology
             * @property {Array.<gleaner.v1alpha1.Pool.$Properties>} [pools] Placement pools
             * @property {Array.<gleaner.v1alpha1.Pin.$Properties>} [pins] Placement pins
             * @property {Array.<gleaner.v1alpha1.Refusal.$Properties>} [refusals] Placement refusals
             * @property {gleaner.v1alpha1.Batch.$Properties} [batch] Placement batch
             * @property {Array.<gleaner.v1alpha1.NumaRoom.$Properties>} [numaRoom] Placement numaRoom
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Placement.
             * @memberof gleaner.v1alpha1
             * @interface IPlacement
             * @augments gleaner.v1alpha1.Placement.$Properties
             * @deprecated Use gleaner.v1alpha1.Placement.$Properties instead.
             */

            /**
             * Shape of a Placement.
             * @typedef {gleaner.v1alpha1.Placement.$Properties} gleaner.v1alpha1.Placement.$Shape
             */

            /**
             * Constructs a new Placement.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Placement.
             * @constructor
             * @param {gleaner.v1alpha1.Placement.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Placement = function (properties) {
                this.pools = [];
                this.pins = [];
                this.refusals = [];
                this.numaRoom = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Placement runtime.
             * @member {string} runtime
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.runtime = "";

            /**
             * Placement cpusetsOff.
             * @member {string} cpusetsOff
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.cpusetsOff = "";

            /**
             * Placement pinnableCpus.
             * @member {number} pinnableCpus
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.pinnableCpus = 0;

            /**
             * Placement topology.
             * @member {gleaner.v1alpha1.Topology} topology
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.topology = null;

            /**
             * Placement pools.
             * @member {Array.<gleaner.v1alpha1.Pool>} pools
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.pools = $util.emptyArray;

            /**
             * Placement pins.
             * @member {Array.<gleaner.v1alpha1.Pin>} pins
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.pins = $util.emptyArray;

            /**
             * Placement refusals.
             * @member {Array.<gleaner.v1alpha1.Refusal>} refusals
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.refusals = $util.emptyArray;

            /**
             * Placement batch.
             * @member {gleaner.v1alpha1.Batch} batch
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.batch = null;

            /**
             * Placement numaRoom.
             * @member {Array.<gleaner.v1alpha1.NumaRoom>} numaRoom
             * @memberof gleaner.v1alpha1.Placement
             * @instance
             */
            Placement.prototype.numaRoom = $util.emptyArray;

            /**
             * Encodes the specified Placement message. Does not implicitly {@link gleaner.v1alpha1.Placement.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Placement
             * @static
             * @param {gleaner.v1alpha1.Placement.$Properties} message Placement message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Placement.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.runtime != null && $Object.hasOwnProperty.call(message, "runtime") && message.runtime !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.runtime);
                if (message.cpusetsOff != null && $Object.hasOwnProperty.call(message, "cpusetsOff") && message.cpusetsOff !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.cpusetsOff);
                if (message.pinnableCpus != null && $Object.hasOwnProperty.call(message, "pinnableCpus") && message.pinnableCpus !== 0)
                    writer.uint32(/* id 3, wireType 0 =*/24).uint32(message.pinnableCpus);
                if (message.topology != null && $Object.hasOwnProperty.call(message, "topology"))
                    $root.gleaner.v1alpha1.Topology.encode(message.topology, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.pools != null && message.pools.length)
                    for (let i = 0; i < message.pools.length; ++i)
                        $root.gleaner.v1alpha1.Pool.encode(message.pools[i], writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.pins != null && message.pins.length)
                    for (let i = 0; i < message.pins.length; ++i)
                        $root.gleaner.v1alpha1.Pin.encode(message.pins[i], writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.refusals != null && message.refusals.length)
                    for (let i = 0; i < message.refusals.length; ++i)
                        $root.gleaner.v1alpha1.Refusal.encode(message.refusals[i], writer.uint32(/* id 7, wireType 2 =*/58).fork(), _depth + 1).ldelim();
                if (message.batch != null && $Object.hasOwnProperty.call(message, "batch"))
                    $root.gleaner.v1alpha1.Batch.encode(message.batch, writer.uint32(/* id 8, wireType 2 =*/66).fork(), _depth + 1).ldelim();
                if (message.numaRoom != null && message.numaRoom.length)
                    for (let i = 0; i < message.numaRoom.length; ++i)
                        $root.gleaner.v1alpha1.NumaRoom.encode(message.numaRoom[i], writer.uint32(/* id 9, wireType 2 =*/74).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Placement message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Placement
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Placement & gleaner.v1alpha1.Placement.$Shape} Placement
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Placement.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Placement();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.runtime = value;
                            else
                                delete message.runtime;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.cpusetsOff = value;
                            else
                                delete message.cpusetsOff;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.pinnableCpus = value;
                            else
                                delete message.pinnableCpus;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            message.topology = $root.gleaner.v1alpha1.Topology.decode(reader, reader.size(), $undefined, _depth + 1, message.topology);
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if (!(message.pools && message.pools.length))
                                message.pools = [];
                            message.pools.push($root.gleaner.v1alpha1.Pool.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            if (!(message.pins && message.pins.length))
                                message.pins = [];
                            message.pins.push($root.gleaner.v1alpha1.Pin.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if (!(message.refusals && message.refusals.length))
                                message.refusals = [];
                            message.refusals.push($root.gleaner.v1alpha1.Refusal.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            message.batch = $root.gleaner.v1alpha1.Batch.decode(reader, reader.size(), $undefined, _depth + 1, message.batch);
                            continue;
                        }
                    case 9: {
                            if (wireType !== 2)
                                break;
                            if (!(message.numaRoom && message.numaRoom.length))
                                message.numaRoom = [];
                            message.numaRoom.push($root.gleaner.v1alpha1.NumaRoom.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Placement;
        })();

        v1alpha1.NumaRoom = (function() {

            /**
             * Properties of a NumaRoom.
             * @typedef {Object} gleaner.v1alpha1.NumaRoom.$Properties
             * @property {string} [resource] NumaRoom resource
             * @property {number} [amount] NumaRoom amount
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a NumaRoom.
             * @memberof gleaner.v1alpha1
             * @interface INumaRoom
             * @augments gleaner.v1alpha1.NumaRoom.$Properties
             * @deprecated Use gleaner.v1alpha1.NumaRoom.$Properties instead.
             */

            /**
             * Shape of a NumaRoom.
             * @typedef {gleaner.v1alpha1.NumaRoom.$Properties} gleaner.v1alpha1.NumaRoom.$Shape
             */

            /**
             * Constructs a new NumaRoom.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a NumaRoom.
             * @constructor
             * @param {gleaner.v1alpha1.NumaRoom.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const NumaRoom = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * NumaRoom resource.
             * @member {string} resource
             * @memberof gleaner.v1alpha1.NumaRoom
             * @instance
             */
            NumaRoom.prototype.resource = "";

            /**
             * NumaRoom amount.
             * @member {number} amount
             * @memberof gleaner.v1alpha1.NumaRoom
             * @instance
             */
            NumaRoom.prototype.amount = 0;

            /**
             * Encodes the specified NumaRoom message. Does not implicitly {@link gleaner.v1alpha1.NumaRoom.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.NumaRoom
             * @static
             * @param {gleaner.v1alpha1.NumaRoom.$Properties} message NumaRoom message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            NumaRoom.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.resource != null && $Object.hasOwnProperty.call(message, "resource") && message.resource !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.resource);
                if (message.amount != null && $Object.hasOwnProperty.call(message, "amount") && !$Object.is(message.amount, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.amount);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a NumaRoom message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.NumaRoom
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.NumaRoom & gleaner.v1alpha1.NumaRoom.$Shape} NumaRoom
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            NumaRoom.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.NumaRoom();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.resource = value;
                            else
                                delete message.resource;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.amount = value;
                            else
                                delete message.amount;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return NumaRoom;
        })();

        v1alpha1.Batch = (function() {

            /**
             * Properties of a Batch.
             * @typedef {Object} gleaner.v1alpha1.Batch.$Properties
             * @property {boolean} [schedIdle] Batch schedIdle
             * @property {number} [sliceMs] Batch sliceMs
             * @property {string} [diskPriority] Batch diskPriority
             * @property {Array.<string>} [disks] Batch disks
             * @property {number} [maxProcesses] Batch maxProcesses
             * @property {string} [problem] Batch problem
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Batch.
             * @memberof gleaner.v1alpha1
             * @interface IBatch
             * @augments gleaner.v1alpha1.Batch.$Properties
             * @deprecated Use gleaner.v1alpha1.Batch.$Properties instead.
             */

            /**
             * Shape of a Batch.
             * @typedef {gleaner.v1alpha1.Batch.$Properties} gleaner.v1alpha1.Batch.$Shape
             */

            /**
             * Constructs a new Batch.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Batch.
             * @constructor
             * @param {gleaner.v1alpha1.Batch.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Batch = function (properties) {
                this.disks = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Batch schedIdle.
             * @member {boolean} schedIdle
             * @memberof gleaner.v1alpha1.Batch
             * @instance
             */
            Batch.prototype.schedIdle = false;

            /**
             * Batch sliceMs.
             * @member {number} sliceMs
             * @memberof gleaner.v1alpha1.Batch
             * @instance
             */
            Batch.prototype.sliceMs = 0;

            /**
             * Batch diskPriority.
             * @member {string} diskPriority
             * @memberof gleaner.v1alpha1.Batch
             * @instance
             */
            Batch.prototype.diskPriority = "";

            /**
             * Batch disks.
             * @member {Array.<string>} disks
             * @memberof gleaner.v1alpha1.Batch
             * @instance
             */
            Batch.prototype.disks = $util.emptyArray;

            /**
             * Batch maxProcesses.
             * @member {number} maxProcesses
             * @memberof gleaner.v1alpha1.Batch
             * @instance
             */
            Batch.prototype.maxProcesses = 0;

            /**
             * Batch problem.
             * @member {string} problem
             * @memberof gleaner.v1alpha1.Batch
             * @instance
             */
            Batch.prototype.problem = "";

            /**
             * Encodes the specified Batch message. Does not implicitly {@link gleaner.v1alpha1.Batch.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Batch
             * @static
             * @param {gleaner.v1alpha1.Batch.$Properties} message Batch message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Batch.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.schedIdle != null && $Object.hasOwnProperty.call(message, "schedIdle") && message.schedIdle !== false)
                    writer.uint32(/* id 1, wireType 0 =*/8).bool(message.schedIdle);
                if (message.sliceMs != null && $Object.hasOwnProperty.call(message, "sliceMs") && message.sliceMs !== 0)
                    writer.uint32(/* id 2, wireType 0 =*/16).uint32(message.sliceMs);
                if (message.diskPriority != null && $Object.hasOwnProperty.call(message, "diskPriority") && message.diskPriority !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.diskPriority);
                if (message.disks != null && message.disks.length)
                    for (let i = 0; i < message.disks.length; ++i)
                        writer.uint32(/* id 4, wireType 2 =*/34).string(message.disks[i]);
                if (message.maxProcesses != null && $Object.hasOwnProperty.call(message, "maxProcesses") && message.maxProcesses !== 0)
                    writer.uint32(/* id 5, wireType 0 =*/40).uint32(message.maxProcesses);
                if (message.problem != null && $Object.hasOwnProperty.call(message, "problem") && message.problem !== "")
                    writer.uint32(/* id 6, wireType 2 =*/50).string(message.problem);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Batch message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Batch
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Batch & gleaner.v1alpha1.Batch.$Shape} Batch
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Batch.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Batch();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.schedIdle = value;
                            else
                                delete message.schedIdle;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.sliceMs = value;
                            else
                                delete message.sliceMs;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.diskPriority = value;
                            else
                                delete message.diskPriority;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.disks && message.disks.length))
                                message.disks = [];
                            message.disks.push(reader.stringVerify());
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.maxProcesses = value;
                            else
                                delete message.maxProcesses;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.problem = value;
                            else
                                delete message.problem;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Batch;
        })();

        v1alpha1.Topology = (function() {

            /**
             * Properties of a Topology.
             * @typedef {Object} gleaner.v1alpha1.Topology.$Properties
             * @property {string} [cpus] Topology cpus
             * @property {Array.<string>} [cores] Topology cores
             * @property {Array.<string>} [caches] Topology caches
             * @property {Array.<string>} [sockets] Topology sockets
             * @property {Array.<gleaner.v1alpha1.NumaNode.$Properties>} [numaNodes] Topology numaNodes
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Topology.
             * @memberof gleaner.v1alpha1
             * @interface ITopology
             * @augments gleaner.v1alpha1.Topology.$Properties
             * @deprecated Use gleaner.v1alpha1.Topology.$Properties instead.
             */

            /**
             * Shape of a Topology.
             * @typedef {gleaner.v1alpha1.Topology.$Properties} gleaner.v1alpha1.Topology.$Shape
             */

            /**
             * Constructs a new Topology.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Topology.
             * @constructor
             * @param {gleaner.v1alpha1.Topology.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Topology = function (properties) {
                this.cores = [];
                this.caches = [];
                this.sockets = [];
                this.numaNodes = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Topology cpus.
             * @member {string} cpus
             * @memberof gleaner.v1alpha1.Topology
             * @instance
             */
            Topology.prototype.cpus = "";

            /**
             * Topology cores.
             * @member {Array.<string>} cores
             * @memberof gleaner.v1alpha1.Topology
             * @instance
             */
            Topology.prototype.cores = $util.emptyArray;

            /**
             * Topology caches.
             * @member {Array.<string>} caches
             * @memberof gleaner.v1alpha1.Topology
             * @instance
             */
            Topology.prototype.caches = $util.emptyArray;

            /**
             * Topology sockets.
             * @member {Array.<string>} sockets
             * @memberof gleaner.v1alpha1.Topology
             * @instance
             */
            Topology.prototype.sockets = $util.emptyArray;

            /**
             * Topology numaNodes.
             * @member {Array.<gleaner.v1alpha1.NumaNode>} numaNodes
             * @memberof gleaner.v1alpha1.Topology
             * @instance
             */
            Topology.prototype.numaNodes = $util.emptyArray;

            /**
             * Encodes the specified Topology message. Does not implicitly {@link gleaner.v1alpha1.Topology.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Topology
             * @static
             * @param {gleaner.v1alpha1.Topology.$Properties} message Topology message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Topology.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.cpus != null && $Object.hasOwnProperty.call(message, "cpus") && message.cpus !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.cpus);
                if (message.cores != null && message.cores.length)
                    for (let i = 0; i < message.cores.length; ++i)
                        writer.uint32(/* id 2, wireType 2 =*/18).string(message.cores[i]);
                if (message.caches != null && message.caches.length)
                    for (let i = 0; i < message.caches.length; ++i)
                        writer.uint32(/* id 3, wireType 2 =*/26).string(message.caches[i]);
                if (message.sockets != null && message.sockets.length)
                    for (let i = 0; i < message.sockets.length; ++i)
                        writer.uint32(/* id 4, wireType 2 =*/34).string(message.sockets[i]);
                if (message.numaNodes != null && message.numaNodes.length)
                    for (let i = 0; i < message.numaNodes.length; ++i)
                        $root.gleaner.v1alpha1.NumaNode.encode(message.numaNodes[i], writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Topology message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Topology
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Topology & gleaner.v1alpha1.Topology.$Shape} Topology
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Topology.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Topology();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.cpus = value;
                            else
                                delete message.cpus;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.cores && message.cores.length))
                                message.cores = [];
                            message.cores.push(reader.stringVerify());
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.caches && message.caches.length))
                                message.caches = [];
                            message.caches.push(reader.stringVerify());
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.sockets && message.sockets.length))
                                message.sockets = [];
                            message.sockets.push(reader.stringVerify());
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if (!(message.numaNodes && message.numaNodes.length))
                                message.numaNodes = [];
                            message.numaNodes.push($root.gleaner.v1alpha1.NumaNode.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Topology;
        })();

        v1alpha1.NumaNode = (function() {

            /**
             * Properties of a NumaNode.
             * @typedef {Object} gleaner.v1alpha1.NumaNode.$Properties
             * @property {number} [id] NumaNode id
             * @property {string} [cpus] NumaNode cpus
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a NumaNode.
             * @memberof gleaner.v1alpha1
             * @interface INumaNode
             * @augments gleaner.v1alpha1.NumaNode.$Properties
             * @deprecated Use gleaner.v1alpha1.NumaNode.$Properties instead.
             */

            /**
             * Shape of a NumaNode.
             * @typedef {gleaner.v1alpha1.NumaNode.$Properties} gleaner.v1alpha1.NumaNode.$Shape
             */

            /**
             * Constructs a new NumaNode.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a NumaNode.
             * @constructor
             * @param {gleaner.v1alpha1.NumaNode.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const NumaNode = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * NumaNode id.
             * @member {number} id
             * @memberof gleaner.v1alpha1.NumaNode
             * @instance
             */
            NumaNode.prototype.id = 0;

            /**
             * NumaNode cpus.
             * @member {string} cpus
             * @memberof gleaner.v1alpha1.NumaNode
             * @instance
             */
            NumaNode.prototype.cpus = "";

            /**
             * Encodes the specified NumaNode message. Does not implicitly {@link gleaner.v1alpha1.NumaNode.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.NumaNode
             * @static
             * @param {gleaner.v1alpha1.NumaNode.$Properties} message NumaNode message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            NumaNode.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== 0)
                    writer.uint32(/* id 1, wireType 0 =*/8).uint32(message.id);
                if (message.cpus != null && $Object.hasOwnProperty.call(message, "cpus") && message.cpus !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.cpus);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a NumaNode message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.NumaNode
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.NumaNode & gleaner.v1alpha1.NumaNode.$Shape} NumaNode
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            NumaNode.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.NumaNode();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.uint32())
                                message.id = value;
                            else
                                delete message.id;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.cpus = value;
                            else
                                delete message.cpus;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return NumaNode;
        })();

        v1alpha1.Pool = (function() {

            /**
             * Properties of a Pool.
             * @typedef {Object} gleaner.v1alpha1.Pool.$Properties
             * @property {string} [name] Pool name
             * @property {string} [kind] Pool kind
             * @property {string} [cpus] Pool cpus
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Pool.
             * @memberof gleaner.v1alpha1
             * @interface IPool
             * @augments gleaner.v1alpha1.Pool.$Properties
             * @deprecated Use gleaner.v1alpha1.Pool.$Properties instead.
             */

            /**
             * Shape of a Pool.
             * @typedef {gleaner.v1alpha1.Pool.$Properties} gleaner.v1alpha1.Pool.$Shape
             */

            /**
             * Constructs a new Pool.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Pool.
             * @constructor
             * @param {gleaner.v1alpha1.Pool.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Pool = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Pool name.
             * @member {string} name
             * @memberof gleaner.v1alpha1.Pool
             * @instance
             */
            Pool.prototype.name = "";

            /**
             * Pool kind.
             * @member {string} kind
             * @memberof gleaner.v1alpha1.Pool
             * @instance
             */
            Pool.prototype.kind = "";

            /**
             * Pool cpus.
             * @member {string} cpus
             * @memberof gleaner.v1alpha1.Pool
             * @instance
             */
            Pool.prototype.cpus = "";

            /**
             * Encodes the specified Pool message. Does not implicitly {@link gleaner.v1alpha1.Pool.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Pool
             * @static
             * @param {gleaner.v1alpha1.Pool.$Properties} message Pool message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Pool.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.kind);
                if (message.cpus != null && $Object.hasOwnProperty.call(message, "cpus") && message.cpus !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.cpus);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Pool message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Pool
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Pool & gleaner.v1alpha1.Pool.$Shape} Pool
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Pool.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Pool();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.kind = value;
                            else
                                delete message.kind;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.cpus = value;
                            else
                                delete message.cpus;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Pool;
        })();

        v1alpha1.Pin = (function() {

            /**
             * Properties of a Pin.
             * @typedef {Object} gleaner.v1alpha1.Pin.$Properties
             * @property {string} [podUid] Pin podUid
             * @property {string} [container] Pin container
             * @property {string} [cpus] Pin cpus
             * @property {string} [owned] Pin owned
             * @property {string} [mems] Pin mems
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Pin.
             * @memberof gleaner.v1alpha1
             * @interface IPin
             * @augments gleaner.v1alpha1.Pin.$Properties
             * @deprecated Use gleaner.v1alpha1.Pin.$Properties instead.
             */

            /**
             * Shape of a Pin.
             * @typedef {gleaner.v1alpha1.Pin.$Properties} gleaner.v1alpha1.Pin.$Shape
             */

            /**
             * Constructs a new Pin.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Pin.
             * @constructor
             * @param {gleaner.v1alpha1.Pin.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Pin = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Pin podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.Pin
             * @instance
             */
            Pin.prototype.podUid = "";

            /**
             * Pin container.
             * @member {string} container
             * @memberof gleaner.v1alpha1.Pin
             * @instance
             */
            Pin.prototype.container = "";

            /**
             * Pin cpus.
             * @member {string} cpus
             * @memberof gleaner.v1alpha1.Pin
             * @instance
             */
            Pin.prototype.cpus = "";

            /**
             * Pin owned.
             * @member {string} owned
             * @memberof gleaner.v1alpha1.Pin
             * @instance
             */
            Pin.prototype.owned = "";

            /**
             * Pin mems.
             * @member {string} mems
             * @memberof gleaner.v1alpha1.Pin
             * @instance
             */
            Pin.prototype.mems = "";

            /**
             * Encodes the specified Pin message. Does not implicitly {@link gleaner.v1alpha1.Pin.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Pin
             * @static
             * @param {gleaner.v1alpha1.Pin.$Properties} message Pin message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Pin.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.container != null && $Object.hasOwnProperty.call(message, "container") && message.container !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.container);
                if (message.cpus != null && $Object.hasOwnProperty.call(message, "cpus") && message.cpus !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.cpus);
                if (message.owned != null && $Object.hasOwnProperty.call(message, "owned") && message.owned !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.owned);
                if (message.mems != null && $Object.hasOwnProperty.call(message, "mems") && message.mems !== "")
                    writer.uint32(/* id 5, wireType 2 =*/42).string(message.mems);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Pin message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Pin
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Pin & gleaner.v1alpha1.Pin.$Shape} Pin
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Pin.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Pin();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.container = value;
                            else
                                delete message.container;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.cpus = value;
                            else
                                delete message.cpus;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.owned = value;
                            else
                                delete message.owned;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.mems = value;
                            else
                                delete message.mems;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Pin;
        })();

        v1alpha1.Refusal = (function() {

            /**
             * Properties of a Refusal.
             * @typedef {Object} gleaner.v1alpha1.Refusal.$Properties
             * @property {string} [podUid] Refusal podUid
             * @property {string} [reason] Refusal reason
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Refusal.
             * @memberof gleaner.v1alpha1
             * @interface IRefusal
             * @augments gleaner.v1alpha1.Refusal.$Properties
             * @deprecated Use gleaner.v1alpha1.Refusal.$Properties instead.
             */

            /**
             * Shape of a Refusal.
             * @typedef {gleaner.v1alpha1.Refusal.$Properties} gleaner.v1alpha1.Refusal.$Shape
             */

            /**
             * Constructs a new Refusal.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Refusal.
             * @constructor
             * @param {gleaner.v1alpha1.Refusal.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Refusal = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Refusal podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.Refusal
             * @instance
             */
            Refusal.prototype.podUid = "";

            /**
             * Refusal reason.
             * @member {string} reason
             * @memberof gleaner.v1alpha1.Refusal
             * @instance
             */
            Refusal.prototype.reason = "";

            /**
             * Encodes the specified Refusal message. Does not implicitly {@link gleaner.v1alpha1.Refusal.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Refusal
             * @static
             * @param {gleaner.v1alpha1.Refusal.$Properties} message Refusal message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Refusal.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.reason != null && $Object.hasOwnProperty.call(message, "reason") && message.reason !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.reason);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Refusal message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Refusal
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Refusal & gleaner.v1alpha1.Refusal.$Shape} Refusal
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Refusal.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Refusal();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.reason = value;
                            else
                                delete message.reason;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Refusal;
        })();

        v1alpha1.GuardReport = (function() {

            /**
             * Properties of a GuardReport.
             * @typedef {Object} gleaner.v1alpha1.GuardReport.$Properties
             * @property {Array.<gleaner.v1alpha1.EvictionRequest.$Properties>} [evictions] GuardReport evictions
             * @property {Array.<gleaner.v1alpha1.GuardAction.$Properties>} [actions] GuardReport actions
             * @property {Array.<gleaner.v1alpha1.Pressure.$Properties>} [pressures] GuardReport pressures
             * @property {Array.<gleaner.v1alpha1.Throttled.$Properties>} [throttled] GuardReport throttled
             * @property {Array.<gleaner.v1alpha1.Unavailable.$Properties>} [unavailable] GuardReport unavailable
             * @property {Array.<gleaner.v1alpha1.PluginState.$Properties>} [plugins] GuardReport plugins
             * @property {string} [pluginReports] GuardReport pluginReports
             * @property {Array.<gleaner.v1alpha1.Kill.$Properties>} [kills] GuardReport kills
             * @property {Array.<gleaner.v1alpha1.Harm.$Properties>} [harms] GuardReport harms
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a GuardReport.
             * @memberof gleaner.v1alpha1
             * @interface IGuardReport
             * @augments gleaner.v1alpha1.GuardReport.$Properties
             * @deprecated Use gleaner.v1alpha1.GuardReport.$Properties instead.
             */

            /**
             * Shape of a GuardReport.
             * @typedef {gleaner.v1alpha1.GuardReport.$Properties} gleaner.v1alpha1.GuardReport.$Shape
             */

            /**
             * Constructs a new GuardReport.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a GuardReport.
             * @constructor
             * @param {gleaner.v1alpha1.GuardReport.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const GuardReport = function (properties) {
                this.evictions = [];
                this.actions = [];
                this.pressures = [];
                this.throttled = [];
                this.unavailable = [];
                this.plugins = [];
                this.kills = [];
                this.harms = [];
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * GuardReport evictions.
             * @member {Array.<gleaner.v1alpha1.EvictionRequest>} evictions
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.evictions = $util.emptyArray;

            /**
             * GuardReport actions.
             * @member {Array.<gleaner.v1alpha1.GuardAction>} actions
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.actions = $util.emptyArray;

            /**
             * GuardReport pressures.
             * @member {Array.<gleaner.v1alpha1.Pressure>} pressures
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.pressures = $util.emptyArray;

            /**
             * GuardReport throttled.
             * @member {Array.<gleaner.v1alpha1.Throttled>} throttled
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.throttled = $util.emptyArray;

            /**
             * GuardReport unavailable.
             * @member {Array.<gleaner.v1alpha1.Unavailable>} unavailable
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.unavailable = $util.emptyArray;

            /**
             * GuardReport plugins.
             * @member {Array.<gleaner.v1alpha1.PluginState>} plugins
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.plugins = $util.emptyArray;

            /**
             * GuardReport pluginReports.
             * @member {string} pluginReports
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.pluginReports = "";

            /**
             * GuardReport kills.
             * @member {Array.<gleaner.v1alpha1.Kill>} kills
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.kills = $util.emptyArray;

            /**
             * GuardReport harms.
             * @member {Array.<gleaner.v1alpha1.Harm>} harms
             * @memberof gleaner.v1alpha1.GuardReport
             * @instance
             */
            GuardReport.prototype.harms = $util.emptyArray;

            /**
             * Encodes the specified GuardReport message. Does not implicitly {@link gleaner.v1alpha1.GuardReport.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.GuardReport
             * @static
             * @param {gleaner.v1alpha1.GuardReport.$Properties} message GuardReport message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            GuardReport.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.evictions != null && message.evictions.length)
                    for (let i = 0; i < message.evictions.length; ++i)
                        $root.gleaner.v1alpha1.EvictionRequest.encode(message.evictions[i], writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
                if (message.actions != null && message.actions.length)
                    for (let i = 0; i < message.actions.length; ++i)
                        $root.gleaner.v1alpha1.GuardAction.encode(message.actions[i], writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.pressures != null && message.pressures.length)
                    for (let i = 0; i < message.pressures.length; ++i)
                        $root.gleaner.v1alpha1.Pressure.encode(message.pressures[i], writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.throttled != null && message.throttled.length)
                    for (let i = 0; i < message.throttled.length; ++i)
                        $root.gleaner.v1alpha1.Throttled.encode(message.throttled[i], writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.unavailable != null && message.unavailable.length)
                    for (let i = 0; i < message.unavailable.length; ++i)
                        $root.gleaner.v1alpha1.Unavailable.encode(message.unavailable[i], writer.uint32(/* id 5, wireType 2 =*/42).fork(), _depth + 1).ldelim();
                if (message.plugins != null && message.plugins.length)
                    for (let i = 0; i < message.plugins.length; ++i)
                        $root.gleaner.v1alpha1.PluginState.encode(message.plugins[i], writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.pluginReports != null && $Object.hasOwnProperty.call(message, "pluginReports") && message.pluginReports !== "")
                    writer.uint32(/* id 7, wireType 2 =*/58).string(message.pluginReports);
                if (message.kills != null && message.kills.length)
                    for (let i = 0; i < message.kills.length; ++i)
                        $root.gleaner.v1alpha1.Kill.encode(message.kills[i], writer.uint32(/* id 8, wireType 2 =*/66).fork(), _depth + 1).ldelim();
                if (message.harms != null && message.harms.length)
                    for (let i = 0; i < message.harms.length; ++i)
                        $root.gleaner.v1alpha1.Harm.encode(message.harms[i], writer.uint32(/* id 9, wireType 2 =*/74).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a GuardReport message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.GuardReport
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.GuardReport & gleaner.v1alpha1.GuardReport.$Shape} GuardReport
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            GuardReport.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.GuardReport();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if (!(message.evictions && message.evictions.length))
                                message.evictions = [];
                            message.evictions.push($root.gleaner.v1alpha1.EvictionRequest.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if (!(message.actions && message.actions.length))
                                message.actions = [];
                            message.actions.push($root.gleaner.v1alpha1.GuardAction.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if (!(message.pressures && message.pressures.length))
                                message.pressures = [];
                            message.pressures.push($root.gleaner.v1alpha1.Pressure.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if (!(message.throttled && message.throttled.length))
                                message.throttled = [];
                            message.throttled.push($root.gleaner.v1alpha1.Throttled.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 5: {
                            if (wireType !== 2)
                                break;
                            if (!(message.unavailable && message.unavailable.length))
                                message.unavailable = [];
                            message.unavailable.push($root.gleaner.v1alpha1.Unavailable.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            if (!(message.plugins && message.plugins.length))
                                message.plugins = [];
                            message.plugins.push($root.gleaner.v1alpha1.PluginState.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.pluginReports = value;
                            else
                                delete message.pluginReports;
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            if (!(message.kills && message.kills.length))
                                message.kills = [];
                            message.kills.push($root.gleaner.v1alpha1.Kill.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    case 9: {
                            if (wireType !== 2)
                                break;
                            if (!(message.harms && message.harms.length))
                                message.harms = [];
                            message.harms.push($root.gleaner.v1alpha1.Harm.decode(reader, reader.size(), $undefined, _depth + 1));
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return GuardReport;
        })();

        v1alpha1.Harm = (function() {

            /**
             * Properties of a Harm.
             * @typedef {Object} gleaner.v1alpha1.Harm.$Properties
             * @property {string} [podUid] Harm podUid
             * @property {gleaner.v1alpha1.Cause.$Properties} [cause] Harm cause
             * @property {number} [atMs] Harm atMs
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Harm.
             * @memberof gleaner.v1alpha1
             * @interface IHarm
             * @augments gleaner.v1alpha1.Harm.$Properties
             * @deprecated Use gleaner.v1alpha1.Harm.$Properties instead.
             */

            /**
             * Shape of a Harm.
             * @typedef {gleaner.v1alpha1.Harm.$Properties} gleaner.v1alpha1.Harm.$Shape
             */

            /**
             * Constructs a new Harm.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Harm.
             * @constructor
             * @param {gleaner.v1alpha1.Harm.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Harm = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Harm podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.Harm
             * @instance
             */
            Harm.prototype.podUid = "";

            /**
             * Harm cause.
             * @member {gleaner.v1alpha1.Cause} cause
             * @memberof gleaner.v1alpha1.Harm
             * @instance
             */
            Harm.prototype.cause = null;

            /**
             * Harm atMs.
             * @member {number} atMs
             * @memberof gleaner.v1alpha1.Harm
             * @instance
             */
            Harm.prototype.atMs = 0;

            /**
             * Encodes the specified Harm message. Does not implicitly {@link gleaner.v1alpha1.Harm.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Harm
             * @static
             * @param {gleaner.v1alpha1.Harm.$Properties} message Harm message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Harm.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.cause != null && $Object.hasOwnProperty.call(message, "cause"))
                    $root.gleaner.v1alpha1.Cause.encode(message.cause, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.atMs != null && $Object.hasOwnProperty.call(message, "atMs") && !$Object.is(message.atMs, 0))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.atMs);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Harm message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Harm
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Harm & gleaner.v1alpha1.Harm.$Shape} Harm
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Harm.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Harm();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.cause = $root.gleaner.v1alpha1.Cause.decode(reader, reader.size(), $undefined, _depth + 1, message.cause);
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.atMs = value;
                            else
                                delete message.atMs;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Harm;
        })();

        v1alpha1.Cause = (function() {

            /**
             * Properties of a Cause.
             * @typedef {Object} gleaner.v1alpha1.Cause.$Properties
             * @property {string} [watermark] Cause watermark
             * @property {string} [signal] Cause signal
             * @property {string} [scope] Cause scope
             * @property {string} [unit] Cause unit
             * @property {number|null} [value] Cause value
             * @property {number} [limit] Cause limit
             * @property {string} [why] Cause why
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Cause.
             * @memberof gleaner.v1alpha1
             * @interface ICause
             * @augments gleaner.v1alpha1.Cause.$Properties
             * @deprecated Use gleaner.v1alpha1.Cause.$Properties instead.
             */

            /**
             * Shape of a Cause.
             * @typedef {gleaner.v1alpha1.Cause.$Properties} gleaner.v1alpha1.Cause.$Shape
             */

            /**
             * Constructs a new Cause.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Cause.
             * @constructor
             * @param {gleaner.v1alpha1.Cause.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Cause = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Cause watermark.
             * @member {string} watermark
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.watermark = "";

            /**
             * Cause signal.
             * @member {string} signal
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.signal = "";

            /**
             * Cause scope.
             * @member {string} scope
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.scope = "";

            /**
             * Cause unit.
             * @member {string} unit
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.unit = "";

            /**
             * Cause value.
             * @member {number|null} value
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.value = null;

            /**
             * Cause limit.
             * @member {number} limit
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.limit = 0;

            /**
             * Cause why.
             * @member {string} why
             * @memberof gleaner.v1alpha1.Cause
             * @instance
             */
            Cause.prototype.why = "";

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(Cause.prototype, "_value", {
                get: $util.oneOfGetter($oneOfFields = ["value"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified Cause message. Does not implicitly {@link gleaner.v1alpha1.Cause.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Cause
             * @static
             * @param {gleaner.v1alpha1.Cause.$Properties} message Cause message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Cause.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.watermark != null && $Object.hasOwnProperty.call(message, "watermark") && message.watermark !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.watermark);
                if (message.signal != null && $Object.hasOwnProperty.call(message, "signal") && message.signal !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.signal);
                if (message.scope != null && $Object.hasOwnProperty.call(message, "scope") && message.scope !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.scope);
                if (message.unit != null && $Object.hasOwnProperty.call(message, "unit") && message.unit !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.unit);
                if (message.value != null && $Object.hasOwnProperty.call(message, "value"))
                    writer.uint32(/* id 5, wireType 1 =*/41).double(message.value);
                if (message.limit != null && $Object.hasOwnProperty.call(message, "limit") && !$Object.is(message.limit, 0))
                    writer.uint32(/* id 6, wireType 1 =*/49).double(message.limit);
                if (message.why != null && $Object.hasOwnProperty.call(message, "why") && message.why !== "")
                    writer.uint32(/* id 7, wireType 2 =*/58).string(message.why);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Cause message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Cause
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Cause & gleaner.v1alpha1.Cause.$Shape} Cause
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Cause.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Cause();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.watermark = value;
                            else
                                delete message.watermark;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.signal = value;
                            else
                                delete message.signal;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.scope = value;
                            else
                                delete message.scope;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.unit = value;
                            else
                                delete message.unit;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 1)
                                break;
                            message.value = reader.double();
                            message._value = "value";
                            continue;
                        }
                    case 6: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.limit = value;
                            else
                                delete message.limit;
                            continue;
                        }
                    case 7: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.why = value;
                            else
                                delete message.why;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Cause;
        })();

        v1alpha1.EvictionRequest = (function() {

            /**
             * Properties of an EvictionRequest.
             * @typedef {Object} gleaner.v1alpha1.EvictionRequest.$Properties
             * @property {string} [podUid] EvictionRequest podUid
             * @property {gleaner.v1alpha1.Cause.$Properties} [cause] EvictionRequest cause
             * @property {number|null} [frees] EvictionRequest frees
             * @property {number|null} [gracePeriodSeconds] EvictionRequest gracePeriodSeconds
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an EvictionRequest.
             * @memberof gleaner.v1alpha1
             * @interface IEvictionRequest
             * @augments gleaner.v1alpha1.EvictionRequest.$Properties
             * @deprecated Use gleaner.v1alpha1.EvictionRequest.$Properties instead.
             */

            /**
             * Shape of an EvictionRequest.
             * @typedef {gleaner.v1alpha1.EvictionRequest.$Properties} gleaner.v1alpha1.EvictionRequest.$Shape
             */

            /**
             * Constructs a new EvictionRequest.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an EvictionRequest.
             * @constructor
             * @param {gleaner.v1alpha1.EvictionRequest.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const EvictionRequest = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * EvictionRequest podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.EvictionRequest
             * @instance
             */
            EvictionRequest.prototype.podUid = "";

            /**
             * EvictionRequest cause.
             * @member {gleaner.v1alpha1.Cause} cause
             * @memberof gleaner.v1alpha1.EvictionRequest
             * @instance
             */
            EvictionRequest.prototype.cause = null;

            /**
             * EvictionRequest frees.
             * @member {number|null} frees
             * @memberof gleaner.v1alpha1.EvictionRequest
             * @instance
             */
            EvictionRequest.prototype.frees = null;

            /**
             * EvictionRequest gracePeriodSeconds.
             * @member {number|null} gracePeriodSeconds
             * @memberof gleaner.v1alpha1.EvictionRequest
             * @instance
             */
            EvictionRequest.prototype.gracePeriodSeconds = null;

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(EvictionRequest.prototype, "_frees", {
                get: $util.oneOfGetter($oneOfFields = ["frees"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(EvictionRequest.prototype, "_gracePeriodSeconds", {
                get: $util.oneOfGetter($oneOfFields = ["gracePeriodSeconds"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified EvictionRequest message. Does not implicitly {@link gleaner.v1alpha1.EvictionRequest.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.EvictionRequest
             * @static
             * @param {gleaner.v1alpha1.EvictionRequest.$Properties} message EvictionRequest message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            EvictionRequest.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.cause != null && $Object.hasOwnProperty.call(message, "cause"))
                    $root.gleaner.v1alpha1.Cause.encode(message.cause, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
                if (message.frees != null && $Object.hasOwnProperty.call(message, "frees"))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.frees);
                if (message.gracePeriodSeconds != null && $Object.hasOwnProperty.call(message, "gracePeriodSeconds"))
                    writer.uint32(/* id 4, wireType 0 =*/32).uint32(message.gracePeriodSeconds);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an EvictionRequest message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.EvictionRequest
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.EvictionRequest & gleaner.v1alpha1.EvictionRequest.$Shape} EvictionRequest
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            EvictionRequest.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.EvictionRequest();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            message.cause = $root.gleaner.v1alpha1.Cause.decode(reader, reader.size(), $undefined, _depth + 1, message.cause);
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            message.frees = reader.double();
                            message._frees = "frees";
                            continue;
                        }
                    case 4: {
                            if (wireType !== 0)
                                break;
                            message.gracePeriodSeconds = reader.uint32();
                            message._gracePeriodSeconds = "gracePeriodSeconds";
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return EvictionRequest;
        })();

        v1alpha1.Kill = (function() {

            /**
             * Properties of a Kill.
             * @typedef {Object} gleaner.v1alpha1.Kill.$Properties
             * @property {string} [podUid] Kill podUid
             * @property {string} [namespace] Kill namespace
             * @property {string} [name] Kill name
             * @property {gleaner.v1alpha1.Cause.$Properties} [cause] Kill cause
             * @property {number|null} [frees] Kill frees
             * @property {number} [atMs] Kill atMs
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Kill.
             * @memberof gleaner.v1alpha1
             * @interface IKill
             * @augments gleaner.v1alpha1.Kill.$Properties
             * @deprecated Use gleaner.v1alpha1.Kill.$Properties instead.
             */

            /**
             * Shape of a Kill.
             * @typedef {gleaner.v1alpha1.Kill.$Properties} gleaner.v1alpha1.Kill.$Shape
             */

            /**
             * Constructs a new Kill.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Kill.
             * @constructor
             * @param {gleaner.v1alpha1.Kill.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Kill = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Kill podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.Kill
             * @instance
             */
            Kill.prototype.podUid = "";

            /**
             * Kill namespace.
             * @member {string} namespace
             * @memberof gleaner.v1alpha1.Kill
             * @instance
             */
            Kill.prototype.namespace = "";

            /**
             * Kill name.
             * @member {string} name
             * @memberof gleaner.v1alpha1.Kill
             * @instance
             */
            Kill.prototype.name = "";

            /**
             * Kill cause.
             * @member {gleaner.v1alpha1.Cause} cause
             * @memberof gleaner.v1alpha1.Kill
             * @instance
             */
            Kill.prototype.cause = null;

            /**
             * Kill frees.
             * @member {number|null} frees
             * @memberof gleaner.v1alpha1.Kill
             * @instance
             */
            Kill.prototype.frees = null;

            /**
             * Kill atMs.
             * @member {number} atMs
             * @memberof gleaner.v1alpha1.Kill
             * @instance
             */
            Kill.prototype.atMs = 0;

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(Kill.prototype, "_frees", {
                get: $util.oneOfGetter($oneOfFields = ["frees"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified Kill message. Does not implicitly {@link gleaner.v1alpha1.Kill.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Kill
             * @static
             * @param {gleaner.v1alpha1.Kill.$Properties} message Kill message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Kill.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.namespace != null && $Object.hasOwnProperty.call(message, "namespace") && message.namespace !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.namespace);
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.name);
                if (message.cause != null && $Object.hasOwnProperty.call(message, "cause"))
                    $root.gleaner.v1alpha1.Cause.encode(message.cause, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.frees != null && $Object.hasOwnProperty.call(message, "frees"))
                    writer.uint32(/* id 5, wireType 1 =*/41).double(message.frees);
                if (message.atMs != null && $Object.hasOwnProperty.call(message, "atMs") && !$Object.is(message.atMs, 0))
                    writer.uint32(/* id 6, wireType 1 =*/49).double(message.atMs);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Kill message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Kill
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Kill & gleaner.v1alpha1.Kill.$Shape} Kill
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Kill.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Kill();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.namespace = value;
                            else
                                delete message.namespace;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            message.cause = $root.gleaner.v1alpha1.Cause.decode(reader, reader.size(), $undefined, _depth + 1, message.cause);
                            continue;
                        }
                    case 5: {
                            if (wireType !== 1)
                                break;
                            message.frees = reader.double();
                            message._frees = "frees";
                            continue;
                        }
                    case 6: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.atMs = value;
                            else
                                delete message.atMs;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Kill;
        })();

        v1alpha1.GuardAction = (function() {

            /**
             * Properties of a GuardAction.
             * @typedef {Object} gleaner.v1alpha1.GuardAction.$Properties
             * @property {string} [id] GuardAction id
             * @property {number} [atMs] GuardAction atMs
             * @property {string} [kind] GuardAction kind
             * @property {string} [podUid] GuardAction podUid
             * @property {boolean} [dryRun] GuardAction dryRun
             * @property {gleaner.v1alpha1.Cause.$Properties} [cause] GuardAction cause
             * @property {number|null} [freed] GuardAction freed
             * @property {string} [detail] GuardAction detail
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a GuardAction.
             * @memberof gleaner.v1alpha1
             * @interface IGuardAction
             * @augments gleaner.v1alpha1.GuardAction.$Properties
             * @deprecated Use gleaner.v1alpha1.GuardAction.$Properties instead.
             */

            /**
             * Shape of a GuardAction.
             * @typedef {gleaner.v1alpha1.GuardAction.$Properties} gleaner.v1alpha1.GuardAction.$Shape
             */

            /**
             * Constructs a new GuardAction.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a GuardAction.
             * @constructor
             * @param {gleaner.v1alpha1.GuardAction.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const GuardAction = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * GuardAction id.
             * @member {string} id
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.id = "";

            /**
             * GuardAction atMs.
             * @member {number} atMs
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.atMs = 0;

            /**
             * GuardAction kind.
             * @member {string} kind
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.kind = "";

            /**
             * GuardAction podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.podUid = "";

            /**
             * GuardAction dryRun.
             * @member {boolean} dryRun
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.dryRun = false;

            /**
             * GuardAction cause.
             * @member {gleaner.v1alpha1.Cause} cause
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.cause = null;

            /**
             * GuardAction freed.
             * @member {number|null} freed
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.freed = null;

            /**
             * GuardAction detail.
             * @member {string} detail
             * @memberof gleaner.v1alpha1.GuardAction
             * @instance
             */
            GuardAction.prototype.detail = "";

            // OneOf field names bound to virtual getters and setters
            let $oneOfFields;

            // Virtual OneOf for proto3 optional field
            $Object.defineProperty(GuardAction.prototype, "_freed", {
                get: $util.oneOfGetter($oneOfFields = ["freed"]),
                set: $util.oneOfSetter($oneOfFields)
            });

            /**
             * Encodes the specified GuardAction message. Does not implicitly {@link gleaner.v1alpha1.GuardAction.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.GuardAction
             * @static
             * @param {gleaner.v1alpha1.GuardAction.$Properties} message GuardAction message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            GuardAction.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.id != null && $Object.hasOwnProperty.call(message, "id") && message.id !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.id);
                if (message.atMs != null && $Object.hasOwnProperty.call(message, "atMs") && !$Object.is(message.atMs, 0))
                    writer.uint32(/* id 2, wireType 1 =*/17).double(message.atMs);
                if (message.kind != null && $Object.hasOwnProperty.call(message, "kind") && message.kind !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.kind);
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 4, wireType 2 =*/34).string(message.podUid);
                if (message.dryRun != null && $Object.hasOwnProperty.call(message, "dryRun") && message.dryRun !== false)
                    writer.uint32(/* id 5, wireType 0 =*/40).bool(message.dryRun);
                if (message.cause != null && $Object.hasOwnProperty.call(message, "cause"))
                    $root.gleaner.v1alpha1.Cause.encode(message.cause, writer.uint32(/* id 6, wireType 2 =*/50).fork(), _depth + 1).ldelim();
                if (message.freed != null && $Object.hasOwnProperty.call(message, "freed"))
                    writer.uint32(/* id 7, wireType 1 =*/57).double(message.freed);
                if (message.detail != null && $Object.hasOwnProperty.call(message, "detail") && message.detail !== "")
                    writer.uint32(/* id 8, wireType 2 =*/66).string(message.detail);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a GuardAction message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.GuardAction
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.GuardAction & gleaner.v1alpha1.GuardAction.$Shape} GuardAction
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            GuardAction.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.GuardAction();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.id = value;
                            else
                                delete message.id;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.atMs = value;
                            else
                                delete message.atMs;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.kind = value;
                            else
                                delete message.kind;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 5: {
                            if (wireType !== 0)
                                break;
                            if (value = reader.bool())
                                message.dryRun = value;
                            else
                                delete message.dryRun;
                            continue;
                        }
                    case 6: {
                            if (wireType !== 2)
                                break;
                            message.cause = $root.gleaner.v1alpha1.Cause.decode(reader, reader.size(), $undefined, _depth + 1, message.cause);
                            continue;
                        }
                    case 7: {
                            if (wireType !== 1)
                                break;
                            message.freed = reader.double();
                            message._freed = "freed";
                            continue;
                        }
                    case 8: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.detail = value;
                            else
                                delete message.detail;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return GuardAction;
        })();

        v1alpha1.Pressure = (function() {

            /**
             * Properties of a Pressure.
             * @typedef {Object} gleaner.v1alpha1.Pressure.$Properties
             * @property {string} [condition] Pressure condition
             * @property {string} [taintEffect] Pressure taintEffect
             * @property {gleaner.v1alpha1.Cause.$Properties} [cause] Pressure cause
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Pressure.
             * @memberof gleaner.v1alpha1
             * @interface IPressure
             * @augments gleaner.v1alpha1.Pressure.$Properties
             * @deprecated Use gleaner.v1alpha1.Pressure.$Properties instead.
             */

            /**
             * Shape of a Pressure.
             * @typedef {gleaner.v1alpha1.Pressure.$Properties} gleaner.v1alpha1.Pressure.$Shape
             */

            /**
             * Constructs a new Pressure.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Pressure.
             * @constructor
             * @param {gleaner.v1alpha1.Pressure.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Pressure = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Pressure condition.
             * @member {string} condition
             * @memberof gleaner.v1alpha1.Pressure
             * @instance
             */
            Pressure.prototype.condition = "";

            /**
             * Pressure taintEffect.
             * @member {string} taintEffect
             * @memberof gleaner.v1alpha1.Pressure
             * @instance
             */
            Pressure.prototype.taintEffect = "";

            /**
             * Pressure cause.
             * @member {gleaner.v1alpha1.Cause} cause
             * @memberof gleaner.v1alpha1.Pressure
             * @instance
             */
            Pressure.prototype.cause = null;

            /**
             * Encodes the specified Pressure message. Does not implicitly {@link gleaner.v1alpha1.Pressure.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Pressure
             * @static
             * @param {gleaner.v1alpha1.Pressure.$Properties} message Pressure message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Pressure.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.condition != null && $Object.hasOwnProperty.call(message, "condition") && message.condition !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.condition);
                if (message.taintEffect != null && $Object.hasOwnProperty.call(message, "taintEffect") && message.taintEffect !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.taintEffect);
                if (message.cause != null && $Object.hasOwnProperty.call(message, "cause"))
                    $root.gleaner.v1alpha1.Cause.encode(message.cause, writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Pressure message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Pressure
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Pressure & gleaner.v1alpha1.Pressure.$Shape} Pressure
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Pressure.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Pressure();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.condition = value;
                            else
                                delete message.condition;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.taintEffect = value;
                            else
                                delete message.taintEffect;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            message.cause = $root.gleaner.v1alpha1.Cause.decode(reader, reader.size(), $undefined, _depth + 1, message.cause);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Pressure;
        })();

        v1alpha1.Throttled = (function() {

            /**
             * Properties of a Throttled.
             * @typedef {Object} gleaner.v1alpha1.Throttled.$Properties
             * @property {string} [podUid] Throttled podUid
             * @property {string} [lever] Throttled lever
             * @property {number} [limit] Throttled limit
             * @property {gleaner.v1alpha1.Cause.$Properties} [cause] Throttled cause
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a Throttled.
             * @memberof gleaner.v1alpha1
             * @interface IThrottled
             * @augments gleaner.v1alpha1.Throttled.$Properties
             * @deprecated Use gleaner.v1alpha1.Throttled.$Properties instead.
             */

            /**
             * Shape of a Throttled.
             * @typedef {gleaner.v1alpha1.Throttled.$Properties} gleaner.v1alpha1.Throttled.$Shape
             */

            /**
             * Constructs a new Throttled.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a Throttled.
             * @constructor
             * @param {gleaner.v1alpha1.Throttled.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Throttled = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Throttled podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.Throttled
             * @instance
             */
            Throttled.prototype.podUid = "";

            /**
             * Throttled lever.
             * @member {string} lever
             * @memberof gleaner.v1alpha1.Throttled
             * @instance
             */
            Throttled.prototype.lever = "";

            /**
             * Throttled limit.
             * @member {number} limit
             * @memberof gleaner.v1alpha1.Throttled
             * @instance
             */
            Throttled.prototype.limit = 0;

            /**
             * Throttled cause.
             * @member {gleaner.v1alpha1.Cause} cause
             * @memberof gleaner.v1alpha1.Throttled
             * @instance
             */
            Throttled.prototype.cause = null;

            /**
             * Encodes the specified Throttled message. Does not implicitly {@link gleaner.v1alpha1.Throttled.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Throttled
             * @static
             * @param {gleaner.v1alpha1.Throttled.$Properties} message Throttled message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Throttled.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.lever != null && $Object.hasOwnProperty.call(message, "lever") && message.lever !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.lever);
                if (message.limit != null && $Object.hasOwnProperty.call(message, "limit") && !$Object.is(message.limit, 0))
                    writer.uint32(/* id 3, wireType 1 =*/25).double(message.limit);
                if (message.cause != null && $Object.hasOwnProperty.call(message, "cause"))
                    $root.gleaner.v1alpha1.Cause.encode(message.cause, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a Throttled message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Throttled
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Throttled & gleaner.v1alpha1.Throttled.$Shape} Throttled
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Throttled.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Throttled();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.lever = value;
                            else
                                delete message.lever;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 1)
                                break;
                            if (!$Object.is(value = reader.double(), 0))
                                message.limit = value;
                            else
                                delete message.limit;
                            continue;
                        }
                    case 4: {
                            if (wireType !== 2)
                                break;
                            message.cause = $root.gleaner.v1alpha1.Cause.decode(reader, reader.size(), $undefined, _depth + 1, message.cause);
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Throttled;
        })();

        v1alpha1.Unavailable = (function() {

            /**
             * Properties of an Unavailable.
             * @typedef {Object} gleaner.v1alpha1.Unavailable.$Properties
             * @property {string} [name] Unavailable name
             * @property {string} [reason] Unavailable reason
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an Unavailable.
             * @memberof gleaner.v1alpha1
             * @interface IUnavailable
             * @augments gleaner.v1alpha1.Unavailable.$Properties
             * @deprecated Use gleaner.v1alpha1.Unavailable.$Properties instead.
             */

            /**
             * Shape of an Unavailable.
             * @typedef {gleaner.v1alpha1.Unavailable.$Properties} gleaner.v1alpha1.Unavailable.$Shape
             */

            /**
             * Constructs a new Unavailable.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an Unavailable.
             * @constructor
             * @param {gleaner.v1alpha1.Unavailable.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const Unavailable = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * Unavailable name.
             * @member {string} name
             * @memberof gleaner.v1alpha1.Unavailable
             * @instance
             */
            Unavailable.prototype.name = "";

            /**
             * Unavailable reason.
             * @member {string} reason
             * @memberof gleaner.v1alpha1.Unavailable
             * @instance
             */
            Unavailable.prototype.reason = "";

            /**
             * Encodes the specified Unavailable message. Does not implicitly {@link gleaner.v1alpha1.Unavailable.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.Unavailable
             * @static
             * @param {gleaner.v1alpha1.Unavailable.$Properties} message Unavailable message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            Unavailable.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.reason != null && $Object.hasOwnProperty.call(message, "reason") && message.reason !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.reason);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an Unavailable message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.Unavailable
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.Unavailable & gleaner.v1alpha1.Unavailable.$Shape} Unavailable
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            Unavailable.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.Unavailable();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.reason = value;
                            else
                                delete message.reason;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return Unavailable;
        })();

        v1alpha1.PluginState = (function() {

            /**
             * Properties of a PluginState.
             * @typedef {Object} gleaner.v1alpha1.PluginState.$Properties
             * @property {string} [name] PluginState name
             * @property {string} [type] PluginState type
             * @property {string} [problem] PluginState problem
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of a PluginState.
             * @memberof gleaner.v1alpha1
             * @interface IPluginState
             * @augments gleaner.v1alpha1.PluginState.$Properties
             * @deprecated Use gleaner.v1alpha1.PluginState.$Properties instead.
             */

            /**
             * Shape of a PluginState.
             * @typedef {gleaner.v1alpha1.PluginState.$Properties} gleaner.v1alpha1.PluginState.$Shape
             */

            /**
             * Constructs a new PluginState.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents a PluginState.
             * @constructor
             * @param {gleaner.v1alpha1.PluginState.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const PluginState = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * PluginState name.
             * @member {string} name
             * @memberof gleaner.v1alpha1.PluginState
             * @instance
             */
            PluginState.prototype.name = "";

            /**
             * PluginState type.
             * @member {string} type
             * @memberof gleaner.v1alpha1.PluginState
             * @instance
             */
            PluginState.prototype.type = "";

            /**
             * PluginState problem.
             * @member {string} problem
             * @memberof gleaner.v1alpha1.PluginState
             * @instance
             */
            PluginState.prototype.problem = "";

            /**
             * Encodes the specified PluginState message. Does not implicitly {@link gleaner.v1alpha1.PluginState.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.PluginState
             * @static
             * @param {gleaner.v1alpha1.PluginState.$Properties} message PluginState message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            PluginState.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.name != null && $Object.hasOwnProperty.call(message, "name") && message.name !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.name);
                if (message.type != null && $Object.hasOwnProperty.call(message, "type") && message.type !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.type);
                if (message.problem != null && $Object.hasOwnProperty.call(message, "problem") && message.problem !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.problem);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes a PluginState message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.PluginState
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.PluginState & gleaner.v1alpha1.PluginState.$Shape} PluginState
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            PluginState.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.PluginState();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.name = value;
                            else
                                delete message.name;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.type = value;
                            else
                                delete message.type;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.problem = value;
                            else
                                delete message.problem;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return PluginState;
        })();

        v1alpha1.EvictionOutcome = (function() {

            /**
             * Properties of an EvictionOutcome.
             * @typedef {Object} gleaner.v1alpha1.EvictionOutcome.$Properties
             * @property {string} [podUid] EvictionOutcome podUid
             * @property {string} [result] EvictionOutcome result
             * @property {string} [reason] EvictionOutcome reason
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */

            /**
             * Properties of an EvictionOutcome.
             * @memberof gleaner.v1alpha1
             * @interface IEvictionOutcome
             * @augments gleaner.v1alpha1.EvictionOutcome.$Properties
             * @deprecated Use gleaner.v1alpha1.EvictionOutcome.$Properties instead.
             */

            /**
             * Shape of an EvictionOutcome.
             * @typedef {gleaner.v1alpha1.EvictionOutcome.$Properties} gleaner.v1alpha1.EvictionOutcome.$Shape
             */

            /**
             * Constructs a new EvictionOutcome.
             * @memberof gleaner.v1alpha1
             * @classdesc Represents an EvictionOutcome.
             * @constructor
             * @param {gleaner.v1alpha1.EvictionOutcome.$Properties=} [properties] Properties to set
             * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
             */
            const EvictionOutcome = function (properties) {
                if (properties)
                    for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                        if (properties[keys[i]] != null && keys[i] !== "__proto__")
                            this[keys[i]] = properties[keys[i]];
            };

            /**
             * EvictionOutcome podUid.
             * @member {string} podUid
             * @memberof gleaner.v1alpha1.EvictionOutcome
             * @instance
             */
            EvictionOutcome.prototype.podUid = "";

            /**
             * EvictionOutcome result.
             * @member {string} result
             * @memberof gleaner.v1alpha1.EvictionOutcome
             * @instance
             */
            EvictionOutcome.prototype.result = "";

            /**
             * EvictionOutcome reason.
             * @member {string} reason
             * @memberof gleaner.v1alpha1.EvictionOutcome
             * @instance
             */
            EvictionOutcome.prototype.reason = "";

            /**
             * Encodes the specified EvictionOutcome message. Does not implicitly {@link gleaner.v1alpha1.EvictionOutcome.verify|verify} messages.
             * @function encode
             * @memberof gleaner.v1alpha1.EvictionOutcome
             * @static
             * @param {gleaner.v1alpha1.EvictionOutcome.$Properties} message EvictionOutcome message or plain object to encode
             * @param {$protobuf.Writer} [writer] Writer to encode to
             * @returns {$protobuf.Writer} Writer
             */
            EvictionOutcome.encode = function (message, writer, _depth) {
                if (!writer)
                    writer = $Writer.create();
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $util.recursionLimit)
                    throw $Error("max depth exceeded");
                if (message.podUid != null && $Object.hasOwnProperty.call(message, "podUid") && message.podUid !== "")
                    writer.uint32(/* id 1, wireType 2 =*/10).string(message.podUid);
                if (message.result != null && $Object.hasOwnProperty.call(message, "result") && message.result !== "")
                    writer.uint32(/* id 2, wireType 2 =*/18).string(message.result);
                if (message.reason != null && $Object.hasOwnProperty.call(message, "reason") && message.reason !== "")
                    writer.uint32(/* id 3, wireType 2 =*/26).string(message.reason);
                if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                    for (let i = 0; i < message.$unknowns.length; ++i)
                        writer.raw(message.$unknowns[i]);
                return writer;
            };

            /**
             * Decodes an EvictionOutcome message from the specified reader or buffer.
             * @function decode
             * @memberof gleaner.v1alpha1.EvictionOutcome
             * @static
             * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
             * @param {number} [length] Message length if known beforehand
             * @returns {gleaner.v1alpha1.EvictionOutcome & gleaner.v1alpha1.EvictionOutcome.$Shape} EvictionOutcome
             * @throws {Error} If the payload is not a reader or valid buffer
             * @throws {$protobuf.util.ProtocolError} If required fields are missing
             */
            EvictionOutcome.decode = function (reader, length, _end, _depth, _target) {
                if (!(reader instanceof $Reader))
                    reader = $Reader.create(reader);
                if (_depth === $undefined)
                    _depth = 0;
                if (_depth > $Reader.recursionLimit)
                    throw $Error("max depth exceeded");
                let end, message, value;
                if (length === $undefined)
                    end = reader.len;
                else {
                    end = reader.pos + length;
                    if (end > reader.len)
                        throw $RangeError("index out of range");
                    length = reader.len;
                    reader.len = end;
                }
                message = _target || new $root.gleaner.v1alpha1.EvictionOutcome();
                while (reader.pos < end) {
                    let start = reader.pos;
                    let tag = reader.tag();
                    if (tag === _end) {
                        _end = $undefined;
                        break;
                    }
                    let wireType = tag & 7;
                    switch (tag >>>= 3) {
                    case 1: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.podUid = value;
                            else
                                delete message.podUid;
                            continue;
                        }
                    case 2: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.result = value;
                            else
                                delete message.result;
                            continue;
                        }
                    case 3: {
                            if (wireType !== 2)
                                break;
                            if ((value = reader.stringVerify()).length)
                                message.reason = value;
                            else
                                delete message.reason;
                            continue;
                        }
                    }
                    reader.skipType(wireType, _depth, tag);
                    if (!reader.discardUnknown) {
                        $util.makeProp(message, "$unknowns", false);
                        (message.$unknowns || (message.$unknowns = [])).push(reader.raw(start, reader.pos));
                    }
                }
                if (length !== $undefined) {
                    if (reader.pos !== end)
                        throw $RangeError("index out of range");
                    reader.len = length;
                }
                if (_end !== $undefined)
                    throw $Error("missing end group");
                return message;
            };

            return EvictionOutcome;
        })();

        return v1alpha1;
    })();

    return gleaner;
})();

export {
  $root as default
};
