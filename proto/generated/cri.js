/*eslint-disable*/
import $protobuf from "protobufjs/minimal.js";

// Common aliases
const $Reader = $protobuf.Reader, $Writer = $protobuf.Writer, $util = $protobuf.util;
const $Object = $util.global.Object, $undefined = $util.global.undefined, $Error = $util.global.Error, $RangeError = $util.global.RangeError;

// Exported root namespace
const $root = $protobuf.roots["cri"] || ($protobuf.roots["cri"] = {});

export const cri = $root.cri = (() => {

    /**
     * Namespace cri.
     * @exports cri
     * @namespace
     */
    const cri = {};

    cri.UpdateContainerResourcesRequest = (function() {

        /**
         * Properties of an UpdateContainerResourcesRequest.
         * @typedef {Object} cri.UpdateContainerResourcesRequest.$Properties
         * @property {string} [containerId] UpdateContainerResourcesRequest containerId
         * @property {cri.LinuxContainerResources.$Properties} [linux] UpdateContainerResourcesRequest linux
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of an UpdateContainerResourcesRequest.
         * @memberof cri
         * @interface IUpdateContainerResourcesRequest
         * @augments cri.UpdateContainerResourcesRequest.$Properties
         * @deprecated Use cri.UpdateContainerResourcesRequest.$Properties instead.
         */

        /**
         * Shape of an UpdateContainerResourcesRequest.
         * @typedef {cri.UpdateContainerResourcesRequest.$Properties} cri.UpdateContainerResourcesRequest.$Shape
         */

        /**
         * Constructs a new UpdateContainerResourcesRequest.
         * @memberof cri
         * @classdesc Represents an UpdateContainerResourcesRequest.
         * @constructor
         * @param {cri.UpdateContainerResourcesRequest.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const UpdateContainerResourcesRequest = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * UpdateContainerResourcesRequest containerId.
         * @member {string} containerId
         * @memberof cri.UpdateContainerResourcesRequest
         * @instance
         */
        UpdateContainerResourcesRequest.prototype.containerId = "";

        /**
         * UpdateContainerResourcesRequest linux.
         * @member {cri.LinuxContainerResources} linux
         * @memberof cri.UpdateContainerResourcesRequest
         * @instance
         */
        UpdateContainerResourcesRequest.prototype.linux = null;

        /**
         * Encodes the specified UpdateContainerResourcesRequest message. Does not implicitly {@link cri.UpdateContainerResourcesRequest.verify|verify} messages.
         * @function encode
         * @memberof cri.UpdateContainerResourcesRequest
         * @static
         * @param {cri.UpdateContainerResourcesRequest.$Properties} message UpdateContainerResourcesRequest message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        UpdateContainerResourcesRequest.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.containerId != null && $Object.hasOwnProperty.call(message, "containerId") && message.containerId !== "")
                writer.uint32(/* id 1, wireType 2 =*/10).string(message.containerId);
            if (message.linux != null && $Object.hasOwnProperty.call(message, "linux"))
                $root.cri.LinuxContainerResources.encode(message.linux, writer.uint32(/* id 2, wireType 2 =*/18).fork(), _depth + 1).ldelim();
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes an UpdateContainerResourcesRequest message from the specified reader or buffer.
         * @function decode
         * @memberof cri.UpdateContainerResourcesRequest
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.UpdateContainerResourcesRequest & cri.UpdateContainerResourcesRequest.$Shape} UpdateContainerResourcesRequest
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        UpdateContainerResourcesRequest.decode = function (reader, length, _end, _depth, _target) {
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
            message = _target || new $root.cri.UpdateContainerResourcesRequest();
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
                            message.containerId = value;
                        else
                            delete message.containerId;
                        continue;
                    }
                case 2: {
                        if (wireType !== 2)
                            break;
                        message.linux = $root.cri.LinuxContainerResources.decode(reader, reader.size(), $undefined, _depth + 1, message.linux);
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

        return UpdateContainerResourcesRequest;
    })();

    cri.LinuxContainerResources = (function() {

        /**
         * Properties of a LinuxContainerResources.
         * @typedef {Object} cri.LinuxContainerResources.$Properties
         * @property {string} [cpusetCpus] LinuxContainerResources cpusetCpus
         * @property {string} [cpusetMems] LinuxContainerResources cpusetMems
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a LinuxContainerResources.
         * @memberof cri
         * @interface ILinuxContainerResources
         * @augments cri.LinuxContainerResources.$Properties
         * @deprecated Use cri.LinuxContainerResources.$Properties instead.
         */

        /**
         * Shape of a LinuxContainerResources.
         * @typedef {cri.LinuxContainerResources.$Properties} cri.LinuxContainerResources.$Shape
         */

        /**
         * Constructs a new LinuxContainerResources.
         * @memberof cri
         * @classdesc Represents a LinuxContainerResources.
         * @constructor
         * @param {cri.LinuxContainerResources.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const LinuxContainerResources = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * LinuxContainerResources cpusetCpus.
         * @member {string} cpusetCpus
         * @memberof cri.LinuxContainerResources
         * @instance
         */
        LinuxContainerResources.prototype.cpusetCpus = "";

        /**
         * LinuxContainerResources cpusetMems.
         * @member {string} cpusetMems
         * @memberof cri.LinuxContainerResources
         * @instance
         */
        LinuxContainerResources.prototype.cpusetMems = "";

        /**
         * Encodes the specified LinuxContainerResources message. Does not implicitly {@link cri.LinuxContainerResources.verify|verify} messages.
         * @function encode
         * @memberof cri.LinuxContainerResources
         * @static
         * @param {cri.LinuxContainerResources.$Properties} message LinuxContainerResources message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        LinuxContainerResources.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.cpusetCpus != null && $Object.hasOwnProperty.call(message, "cpusetCpus") && message.cpusetCpus !== "")
                writer.uint32(/* id 6, wireType 2 =*/50).string(message.cpusetCpus);
            if (message.cpusetMems != null && $Object.hasOwnProperty.call(message, "cpusetMems") && message.cpusetMems !== "")
                writer.uint32(/* id 7, wireType 2 =*/58).string(message.cpusetMems);
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a LinuxContainerResources message from the specified reader or buffer.
         * @function decode
         * @memberof cri.LinuxContainerResources
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.LinuxContainerResources & cri.LinuxContainerResources.$Shape} LinuxContainerResources
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        LinuxContainerResources.decode = function (reader, length, _end, _depth, _target) {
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
            message = _target || new $root.cri.LinuxContainerResources();
            while (reader.pos < end) {
                let start = reader.pos;
                let tag = reader.tag();
                if (tag === _end) {
                    _end = $undefined;
                    break;
                }
                let wireType = tag & 7;
                switch (tag >>>= 3) {
                case 6: {
                        if (wireType !== 2)
                            break;
                        if ((value = reader.stringVerify()).length)
                            message.cpusetCpus = value;
                        else
                            delete message.cpusetCpus;
                        continue;
                    }
                case 7: {
                        if (wireType !== 2)
                            break;
                        if ((value = reader.stringVerify()).length)
                            message.cpusetMems = value;
                        else
                            delete message.cpusetMems;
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

        return LinuxContainerResources;
    })();

    cri.ListContainerStatsResponse = (function() {

        /**
         * Properties of a ListContainerStatsResponse.
         * @typedef {Object} cri.ListContainerStatsResponse.$Properties
         * @property {Array.<cri.ContainerStats.$Properties>} [stats] ListContainerStatsResponse stats
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a ListContainerStatsResponse.
         * @memberof cri
         * @interface IListContainerStatsResponse
         * @augments cri.ListContainerStatsResponse.$Properties
         * @deprecated Use cri.ListContainerStatsResponse.$Properties instead.
         */

        /**
         * Shape of a ListContainerStatsResponse.
         * @typedef {cri.ListContainerStatsResponse.$Properties} cri.ListContainerStatsResponse.$Shape
         */

        /**
         * Constructs a new ListContainerStatsResponse.
         * @memberof cri
         * @classdesc Represents a ListContainerStatsResponse.
         * @constructor
         * @param {cri.ListContainerStatsResponse.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const ListContainerStatsResponse = function (properties) {
            this.stats = [];
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * ListContainerStatsResponse stats.
         * @member {Array.<cri.ContainerStats>} stats
         * @memberof cri.ListContainerStatsResponse
         * @instance
         */
        ListContainerStatsResponse.prototype.stats = $util.emptyArray;

        /**
         * Encodes the specified ListContainerStatsResponse message. Does not implicitly {@link cri.ListContainerStatsResponse.verify|verify} messages.
         * @function encode
         * @memberof cri.ListContainerStatsResponse
         * @static
         * @param {cri.ListContainerStatsResponse.$Properties} message ListContainerStatsResponse message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        ListContainerStatsResponse.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.stats != null && message.stats.length)
                for (let i = 0; i < message.stats.length; ++i)
                    $root.cri.ContainerStats.encode(message.stats[i], writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a ListContainerStatsResponse message from the specified reader or buffer.
         * @function decode
         * @memberof cri.ListContainerStatsResponse
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.ListContainerStatsResponse & cri.ListContainerStatsResponse.$Shape} ListContainerStatsResponse
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        ListContainerStatsResponse.decode = function (reader, length, _end, _depth, _target) {
            if (!(reader instanceof $Reader))
                reader = $Reader.create(reader);
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $Reader.recursionLimit)
                throw $Error("max depth exceeded");
            let end, message;
            if (length === $undefined)
                end = reader.len;
            else {
                end = reader.pos + length;
                if (end > reader.len)
                    throw $RangeError("index out of range");
                length = reader.len;
                reader.len = end;
            }
            message = _target || new $root.cri.ListContainerStatsResponse();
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
                        if (!(message.stats && message.stats.length))
                            message.stats = [];
                        message.stats.push($root.cri.ContainerStats.decode(reader, reader.size(), $undefined, _depth + 1));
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

        return ListContainerStatsResponse;
    })();

    cri.ContainerStats = (function() {

        /**
         * Properties of a ContainerStats.
         * @typedef {Object} cri.ContainerStats.$Properties
         * @property {cri.ContainerAttributes.$Properties} [attributes] ContainerStats attributes
         * @property {cri.FilesystemUsage.$Properties} [writableLayer] ContainerStats writableLayer
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a ContainerStats.
         * @memberof cri
         * @interface IContainerStats
         * @augments cri.ContainerStats.$Properties
         * @deprecated Use cri.ContainerStats.$Properties instead.
         */

        /**
         * Shape of a ContainerStats.
         * @typedef {cri.ContainerStats.$Properties} cri.ContainerStats.$Shape
         */

        /**
         * Constructs a new ContainerStats.
         * @memberof cri
         * @classdesc Represents a ContainerStats.
         * @constructor
         * @param {cri.ContainerStats.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const ContainerStats = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * ContainerStats attributes.
         * @member {cri.ContainerAttributes} attributes
         * @memberof cri.ContainerStats
         * @instance
         */
        ContainerStats.prototype.attributes = null;

        /**
         * ContainerStats writableLayer.
         * @member {cri.FilesystemUsage} writableLayer
         * @memberof cri.ContainerStats
         * @instance
         */
        ContainerStats.prototype.writableLayer = null;

        /**
         * Encodes the specified ContainerStats message. Does not implicitly {@link cri.ContainerStats.verify|verify} messages.
         * @function encode
         * @memberof cri.ContainerStats
         * @static
         * @param {cri.ContainerStats.$Properties} message ContainerStats message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        ContainerStats.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.attributes != null && $Object.hasOwnProperty.call(message, "attributes"))
                $root.cri.ContainerAttributes.encode(message.attributes, writer.uint32(/* id 1, wireType 2 =*/10).fork(), _depth + 1).ldelim();
            if (message.writableLayer != null && $Object.hasOwnProperty.call(message, "writableLayer"))
                $root.cri.FilesystemUsage.encode(message.writableLayer, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a ContainerStats message from the specified reader or buffer.
         * @function decode
         * @memberof cri.ContainerStats
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.ContainerStats & cri.ContainerStats.$Shape} ContainerStats
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        ContainerStats.decode = function (reader, length, _end, _depth, _target) {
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
            message = _target || new $root.cri.ContainerStats();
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
                        message.attributes = $root.cri.ContainerAttributes.decode(reader, reader.size(), $undefined, _depth + 1, message.attributes);
                        continue;
                    }
                case 4: {
                        if (wireType !== 2)
                            break;
                        message.writableLayer = $root.cri.FilesystemUsage.decode(reader, reader.size(), $undefined, _depth + 1, message.writableLayer);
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

        return ContainerStats;
    })();

    cri.ContainerAttributes = (function() {

        /**
         * Properties of a ContainerAttributes.
         * @typedef {Object} cri.ContainerAttributes.$Properties
         * @property {Object.<string,string>} [labels] ContainerAttributes labels
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a ContainerAttributes.
         * @memberof cri
         * @interface IContainerAttributes
         * @augments cri.ContainerAttributes.$Properties
         * @deprecated Use cri.ContainerAttributes.$Properties instead.
         */

        /**
         * Shape of a ContainerAttributes.
         * @typedef {cri.ContainerAttributes.$Properties} cri.ContainerAttributes.$Shape
         */

        /**
         * Constructs a new ContainerAttributes.
         * @memberof cri
         * @classdesc Represents a ContainerAttributes.
         * @constructor
         * @param {cri.ContainerAttributes.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const ContainerAttributes = function (properties) {
            this.labels = {};
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * ContainerAttributes labels.
         * @member {Object.<string,string>} labels
         * @memberof cri.ContainerAttributes
         * @instance
         */
        ContainerAttributes.prototype.labels = $util.emptyObject;

        /**
         * Encodes the specified ContainerAttributes message. Does not implicitly {@link cri.ContainerAttributes.verify|verify} messages.
         * @function encode
         * @memberof cri.ContainerAttributes
         * @static
         * @param {cri.ContainerAttributes.$Properties} message ContainerAttributes message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        ContainerAttributes.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.labels != null && $Object.hasOwnProperty.call(message, "labels"))
                for (let keys = $Object.keys(message.labels), i = 0; i < keys.length; ++i)
                    writer.uint32(/* id 3, wireType 2 =*/26).fork().uint32(/* id 1, wireType 2 =*/10).string(keys[i]).uint32(/* id 2, wireType 2 =*/18).string(message.labels[keys[i]]).ldelim();
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a ContainerAttributes message from the specified reader or buffer.
         * @function decode
         * @memberof cri.ContainerAttributes
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.ContainerAttributes & cri.ContainerAttributes.$Shape} ContainerAttributes
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        ContainerAttributes.decode = function (reader, length, _end, _depth, _target) {
            if (!(reader instanceof $Reader))
                reader = $Reader.create(reader);
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $Reader.recursionLimit)
                throw $Error("max depth exceeded");
            let end, message, key, value;
            if (length === $undefined)
                end = reader.len;
            else {
                end = reader.pos + length;
                if (end > reader.len)
                    throw $RangeError("index out of range");
                length = reader.len;
                reader.len = end;
            }
            message = _target || new $root.cri.ContainerAttributes();
            while (reader.pos < end) {
                let start = reader.pos;
                let tag = reader.tag();
                if (tag === _end) {
                    _end = $undefined;
                    break;
                }
                let wireType = tag & 7;
                switch (tag >>>= 3) {
                case 3: {
                        if (wireType !== 2)
                            break;
                        if (message.labels === $util.emptyObject)
                            message.labels = {};
                        let end2 = reader.size() + reader.pos;
                        if (end2 > reader.len)
                            throw $RangeError("index out of range");
                        reader.len = end2;
                        key = "";
                        value = "";
                        while (reader.pos < end2) {
                            let tag2 = reader.tag();
                            wireType = tag2 & 7;
                            switch (tag2 >>>= 3) {
                            case 1:
                                if (wireType !== 2)
                                    break;
                                key = reader.stringVerify();
                                continue;
                            case 2:
                                if (wireType !== 2)
                                    break;
                                value = reader.stringVerify();
                                continue;
                            }
                            reader.skipType(wireType, _depth, tag2);
                        }
                        if (reader.pos !== end2)
                            throw $RangeError("index out of range");
                        reader.len = end;
                        if (key === "__proto__")
                            $util.makeProp(message.labels, key);
                        message.labels[key] = value;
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

        return ContainerAttributes;
    })();

    cri.FilesystemUsage = (function() {

        /**
         * Properties of a FilesystemUsage.
         * @typedef {Object} cri.FilesystemUsage.$Properties
         * @property {cri.UInt64Value.$Properties} [usedBytes] FilesystemUsage usedBytes
         * @property {cri.UInt64Value.$Properties} [inodesUsed] FilesystemUsage inodesUsed
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a FilesystemUsage.
         * @memberof cri
         * @interface IFilesystemUsage
         * @augments cri.FilesystemUsage.$Properties
         * @deprecated Use cri.FilesystemUsage.$Properties instead.
         */

        /**
         * Shape of a FilesystemUsage.
         * @typedef {cri.FilesystemUsage.$Properties} cri.FilesystemUsage.$Shape
         */

        /**
         * Constructs a new FilesystemUsage.
         * @memberof cri
         * @classdesc Represents a FilesystemUsage.
         * @constructor
         * @param {cri.FilesystemUsage.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const FilesystemUsage = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * FilesystemUsage usedBytes.
         * @member {cri.UInt64Value} usedBytes
         * @memberof cri.FilesystemUsage
         * @instance
         */
        FilesystemUsage.prototype.usedBytes = null;

        /**
         * FilesystemUsage inodesUsed.
         * @member {cri.UInt64Value} inodesUsed
         * @memberof cri.FilesystemUsage
         * @instance
         */
        FilesystemUsage.prototype.inodesUsed = null;

        /**
         * Encodes the specified FilesystemUsage message. Does not implicitly {@link cri.FilesystemUsage.verify|verify} messages.
         * @function encode
         * @memberof cri.FilesystemUsage
         * @static
         * @param {cri.FilesystemUsage.$Properties} message FilesystemUsage message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        FilesystemUsage.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.usedBytes != null && $Object.hasOwnProperty.call(message, "usedBytes"))
                $root.cri.UInt64Value.encode(message.usedBytes, writer.uint32(/* id 3, wireType 2 =*/26).fork(), _depth + 1).ldelim();
            if (message.inodesUsed != null && $Object.hasOwnProperty.call(message, "inodesUsed"))
                $root.cri.UInt64Value.encode(message.inodesUsed, writer.uint32(/* id 4, wireType 2 =*/34).fork(), _depth + 1).ldelim();
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a FilesystemUsage message from the specified reader or buffer.
         * @function decode
         * @memberof cri.FilesystemUsage
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.FilesystemUsage & cri.FilesystemUsage.$Shape} FilesystemUsage
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        FilesystemUsage.decode = function (reader, length, _end, _depth, _target) {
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
            message = _target || new $root.cri.FilesystemUsage();
            while (reader.pos < end) {
                let start = reader.pos;
                let tag = reader.tag();
                if (tag === _end) {
                    _end = $undefined;
                    break;
                }
                let wireType = tag & 7;
                switch (tag >>>= 3) {
                case 3: {
                        if (wireType !== 2)
                            break;
                        message.usedBytes = $root.cri.UInt64Value.decode(reader, reader.size(), $undefined, _depth + 1, message.usedBytes);
                        continue;
                    }
                case 4: {
                        if (wireType !== 2)
                            break;
                        message.inodesUsed = $root.cri.UInt64Value.decode(reader, reader.size(), $undefined, _depth + 1, message.inodesUsed);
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

        return FilesystemUsage;
    })();

    cri.UInt64Value = (function() {

        /**
         * Properties of a UInt64Value.
         * @typedef {Object} cri.UInt64Value.$Properties
         * @property {number} [value] UInt64Value value
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a UInt64Value.
         * @memberof cri
         * @interface IUInt64Value
         * @augments cri.UInt64Value.$Properties
         * @deprecated Use cri.UInt64Value.$Properties instead.
         */

        /**
         * Shape of a UInt64Value.
         * @typedef {cri.UInt64Value.$Properties} cri.UInt64Value.$Shape
         */

        /**
         * Constructs a new UInt64Value.
         * @memberof cri
         * @classdesc Represents a UInt64Value.
         * @constructor
         * @param {cri.UInt64Value.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const UInt64Value = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * UInt64Value value.
         * @member {number} value
         * @memberof cri.UInt64Value
         * @instance
         */
        UInt64Value.prototype.value = $util.Long ? $util.Long.fromBits(0,0,true) : 0;

        /**
         * Encodes the specified UInt64Value message. Does not implicitly {@link cri.UInt64Value.verify|verify} messages.
         * @function encode
         * @memberof cri.UInt64Value
         * @static
         * @param {cri.UInt64Value.$Properties} message UInt64Value message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        UInt64Value.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.value != null && $Object.hasOwnProperty.call(message, "value") && (typeof message.value === "object" ? message.value.low || message.value.high : message.value !== 0))
                writer.uint32(/* id 1, wireType 0 =*/8).uint64(message.value);
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a UInt64Value message from the specified reader or buffer.
         * @function decode
         * @memberof cri.UInt64Value
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.UInt64Value & cri.UInt64Value.$Shape} UInt64Value
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        UInt64Value.decode = function (reader, length, _end, _depth, _target) {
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
            message = _target || new $root.cri.UInt64Value();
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
                        if (typeof (value = reader.uint64()) === "object" ? value.low || value.high : value !== 0)
                            message.value = value;
                        else
                            delete message.value;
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

        return UInt64Value;
    })();

    cri.KillRequest = (function() {

        /**
         * Properties of a KillRequest.
         * @typedef {Object} cri.KillRequest.$Properties
         * @property {string} [containerId] KillRequest containerId
         * @property {number} [signal] KillRequest signal
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */

        /**
         * Properties of a KillRequest.
         * @memberof cri
         * @interface IKillRequest
         * @augments cri.KillRequest.$Properties
         * @deprecated Use cri.KillRequest.$Properties instead.
         */

        /**
         * Shape of a KillRequest.
         * @typedef {cri.KillRequest.$Properties} cri.KillRequest.$Shape
         */

        /**
         * Constructs a new KillRequest.
         * @memberof cri
         * @classdesc Represents a KillRequest.
         * @constructor
         * @param {cri.KillRequest.$Properties=} [properties] Properties to set
         * @property {Array.<Uint8Array>} [$unknowns] Unknown fields preserved while decoding when enabled
         */
        const KillRequest = function (properties) {
            if (properties)
                for (let keys = $Object.keys(properties), i = 0; i < keys.length; ++i)
                    if (properties[keys[i]] != null && keys[i] !== "__proto__")
                        this[keys[i]] = properties[keys[i]];
        };

        /**
         * KillRequest containerId.
         * @member {string} containerId
         * @memberof cri.KillRequest
         * @instance
         */
        KillRequest.prototype.containerId = "";

        /**
         * KillRequest signal.
         * @member {number} signal
         * @memberof cri.KillRequest
         * @instance
         */
        KillRequest.prototype.signal = 0;

        /**
         * Encodes the specified KillRequest message. Does not implicitly {@link cri.KillRequest.verify|verify} messages.
         * @function encode
         * @memberof cri.KillRequest
         * @static
         * @param {cri.KillRequest.$Properties} message KillRequest message or plain object to encode
         * @param {$protobuf.Writer} [writer] Writer to encode to
         * @returns {$protobuf.Writer} Writer
         */
        KillRequest.encode = function (message, writer, _depth) {
            if (!writer)
                writer = $Writer.create();
            if (_depth === $undefined)
                _depth = 0;
            if (_depth > $util.recursionLimit)
                throw $Error("max depth exceeded");
            if (message.containerId != null && $Object.hasOwnProperty.call(message, "containerId") && message.containerId !== "")
                writer.uint32(/* id 1, wireType 2 =*/10).string(message.containerId);
            if (message.signal != null && $Object.hasOwnProperty.call(message, "signal") && message.signal !== 0)
                writer.uint32(/* id 3, wireType 0 =*/24).uint32(message.signal);
            if (message.$unknowns != null && $Object.hasOwnProperty.call(message, "$unknowns"))
                for (let i = 0; i < message.$unknowns.length; ++i)
                    writer.raw(message.$unknowns[i]);
            return writer;
        };

        /**
         * Decodes a KillRequest message from the specified reader or buffer.
         * @function decode
         * @memberof cri.KillRequest
         * @static
         * @param {$protobuf.Reader|Uint8Array} reader Reader or buffer to decode from
         * @param {number} [length] Message length if known beforehand
         * @returns {cri.KillRequest & cri.KillRequest.$Shape} KillRequest
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        KillRequest.decode = function (reader, length, _end, _depth, _target) {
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
            message = _target || new $root.cri.KillRequest();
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
                            message.containerId = value;
                        else
                            delete message.containerId;
                        continue;
                    }
                case 3: {
                        if (wireType !== 0)
                            break;
                        if (value = reader.uint32())
                            message.signal = value;
                        else
                            delete message.signal;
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

        return KillRequest;
    })();

    return cri;
})();

export {
  $root as default
};
