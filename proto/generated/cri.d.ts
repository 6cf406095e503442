import * as $protobuf from "protobufjs/minimal.js";
import Long = require("long");

/** Namespace cri. */
export namespace cri {

    /**
     * Properties of an UpdateContainerResourcesRequest.
     * @deprecated Use cri.UpdateContainerResourcesRequest.$Properties instead.
     */
    interface IUpdateContainerResourcesRequest extends cri.UpdateContainerResourcesRequest.$Properties {
    }

    /** Represents an UpdateContainerResourcesRequest. */
    class UpdateContainerResourcesRequest {

        /**
         * Constructs a new UpdateContainerResourcesRequest.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.UpdateContainerResourcesRequest.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** UpdateContainerResourcesRequest containerId. */
        containerId: string;

        /** UpdateContainerResourcesRequest linux. */
        linux: cri.LinuxContainerResources;

        /**
         * Encodes the specified UpdateContainerResourcesRequest message. Does not implicitly {@link cri.UpdateContainerResourcesRequest.verify|verify} messages.
         * @param message UpdateContainerResourcesRequest message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.UpdateContainerResourcesRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes an UpdateContainerResourcesRequest message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.UpdateContainerResourcesRequest & cri.UpdateContainerResourcesRequest.$Shape} UpdateContainerResourcesRequest
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.UpdateContainerResourcesRequest & cri.UpdateContainerResourcesRequest.$Shape;
    }

    namespace UpdateContainerResourcesRequest {

        /** Properties of an UpdateContainerResourcesRequest. */
        interface $Properties {

            /** UpdateContainerResourcesRequest containerId */
            containerId?: string;

            /** UpdateContainerResourcesRequest linux */
            linux?: cri.LinuxContainerResources.$Properties;

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of an UpdateContainerResourcesRequest. */
        type $Shape = cri.UpdateContainerResourcesRequest.$Properties;
    }

    /**
     * Properties of a LinuxContainerResources.
     * @deprecated Use cri.LinuxContainerResources.$Properties instead.
     */
    interface ILinuxContainerResources extends cri.LinuxContainerResources.$Properties {
    }

    /** Represents a LinuxContainerResources. */
    class LinuxContainerResources {

        /**
         * Constructs a new LinuxContainerResources.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.LinuxContainerResources.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** LinuxContainerResources cpusetCpus. */
        cpusetCpus: string;

        /** LinuxContainerResources cpusetMems. */
        cpusetMems: string;

        /**
         * Encodes the specified LinuxContainerResources message. Does not implicitly {@link cri.LinuxContainerResources.verify|verify} messages.
         * @param message LinuxContainerResources message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.LinuxContainerResources.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a LinuxContainerResources message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.LinuxContainerResources & cri.LinuxContainerResources.$Shape} LinuxContainerResources
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.LinuxContainerResources & cri.LinuxContainerResources.$Shape;
    }

    namespace LinuxContainerResources {

        /** Properties of a LinuxContainerResources. */
        interface $Properties {

            /** LinuxContainerResources cpusetCpus */
            cpusetCpus?: string;

            /** LinuxContainerResources cpusetMems */
            cpusetMems?: string;

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a LinuxContainerResources. */
        type $Shape = cri.LinuxContainerResources.$Properties;
    }

    /**
     * Properties of a ListContainerStatsResponse.
     * @deprecated Use cri.ListContainerStatsResponse.$Properties instead.
     */
    interface IListContainerStatsResponse extends cri.ListContainerStatsResponse.$Properties {
    }

    /** Represents a ListContainerStatsResponse. */
    class ListContainerStatsResponse {

        /**
         * Constructs a new ListContainerStatsResponse.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.ListContainerStatsResponse.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** ListContainerStatsResponse stats. */
        stats: cri.ContainerStats[];

        /**
         * Encodes the specified ListContainerStatsResponse message. Does not implicitly {@link cri.ListContainerStatsResponse.verify|verify} messages.
         * @param message ListContainerStatsResponse message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.ListContainerStatsResponse.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a ListContainerStatsResponse message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.ListContainerStatsResponse & cri.ListContainerStatsResponse.$Shape} ListContainerStatsResponse
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.ListContainerStatsResponse & cri.ListContainerStatsResponse.$Shape;
    }

    namespace ListContainerStatsResponse {

        /** Properties of a ListContainerStatsResponse. */
        interface $Properties {

            /** ListContainerStatsResponse stats */
            stats?: cri.ContainerStats.$Properties[];

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a ListContainerStatsResponse. */
        type $Shape = cri.ListContainerStatsResponse.$Properties;
    }

    /**
     * Properties of a ContainerStats.
     * @deprecated Use cri.ContainerStats.$Properties instead.
     */
    interface IContainerStats extends cri.ContainerStats.$Properties {
    }

    /** Represents a ContainerStats. */
    class ContainerStats {

        /**
         * Constructs a new ContainerStats.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.ContainerStats.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** ContainerStats attributes. */
        attributes: cri.ContainerAttributes;

        /** ContainerStats writableLayer. */
        writableLayer: cri.FilesystemUsage;

        /**
         * Encodes the specified ContainerStats message. Does not implicitly {@link cri.ContainerStats.verify|verify} messages.
         * @param message ContainerStats message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.ContainerStats.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a ContainerStats message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.ContainerStats & cri.ContainerStats.$Shape} ContainerStats
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.ContainerStats & cri.ContainerStats.$Shape;
    }

    namespace ContainerStats {

        /** Properties of a ContainerStats. */
        interface $Properties {

            /** ContainerStats attributes */
            attributes?: cri.ContainerAttributes.$Properties;

            /** ContainerStats writableLayer */
            writableLayer?: cri.FilesystemUsage.$Properties;

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a ContainerStats. */
        type $Shape = cri.ContainerStats.$Properties;
    }

    /**
     * Properties of a ContainerAttributes.
     * @deprecated Use cri.ContainerAttributes.$Properties instead.
     */
    interface IContainerAttributes extends cri.ContainerAttributes.$Properties {
    }

    /** Represents a ContainerAttributes. */
    class ContainerAttributes {

        /**
         * Constructs a new ContainerAttributes.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.ContainerAttributes.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** ContainerAttributes labels. */
        labels: { [k: string]: string };

        /**
         * Encodes the specified ContainerAttributes message. Does not implicitly {@link cri.ContainerAttributes.verify|verify} messages.
         * @param message ContainerAttributes message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.ContainerAttributes.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a ContainerAttributes message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.ContainerAttributes & cri.ContainerAttributes.$Shape} ContainerAttributes
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.ContainerAttributes & cri.ContainerAttributes.$Shape;
    }

    namespace ContainerAttributes {

        /** Properties of a ContainerAttributes. */
        interface $Properties {

            /** ContainerAttributes labels */
            labels?: { [k: string]: string };

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a ContainerAttributes. */
        type $Shape = cri.ContainerAttributes.$Properties;
    }

    /**
     * Properties of a FilesystemUsage.
     * @deprecated Use cri.FilesystemUsage.$Properties instead.
     */
    interface IFilesystemUsage extends cri.FilesystemUsage.$Properties {
    }

    /** Represents a FilesystemUsage. */
    class FilesystemUsage {

        /**
         * Constructs a new FilesystemUsage.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.FilesystemUsage.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** FilesystemUsage usedBytes. */
        usedBytes: cri.UInt64Value;

        /** FilesystemUsage inodesUsed. */
        inodesUsed: cri.UInt64Value;

        /**
         * Encodes the specified FilesystemUsage message. Does not implicitly {@link cri.FilesystemUsage.verify|verify} messages.
         * @param message FilesystemUsage message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.FilesystemUsage.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a FilesystemUsage message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.FilesystemUsage & cri.FilesystemUsage.$Shape} FilesystemUsage
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.FilesystemUsage & cri.FilesystemUsage.$Shape;
    }

    namespace FilesystemUsage {

        /** Properties of a FilesystemUsage. */
        interface $Properties {

            /** FilesystemUsage usedBytes */
            usedBytes?: cri.UInt64Value.$Properties;

            /** FilesystemUsage inodesUsed */
            inodesUsed?: cri.UInt64Value.$Properties;

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a FilesystemUsage. */
        type $Shape = cri.FilesystemUsage.$Properties;
    }

    /**
     * Properties of a UInt64Value.
     * @deprecated Use cri.UInt64Value.$Properties instead.
     */
    interface IUInt64Value extends cri.UInt64Value.$Properties {
    }

    /** Represents a UInt64Value. */
    class UInt64Value {

        /**
         * Constructs a new UInt64Value.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.UInt64Value.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** UInt64Value value. */
        value: number;

        /**
         * Encodes the specified UInt64Value message. Does not implicitly {@link cri.UInt64Value.verify|verify} messages.
         * @param message UInt64Value message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.UInt64Value.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a UInt64Value message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.UInt64Value & cri.UInt64Value.$Shape} UInt64Value
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.UInt64Value & cri.UInt64Value.$Shape;
    }

    namespace UInt64Value {

        /** Properties of a UInt64Value. */
        interface $Properties {

            /** UInt64Value value */
            value?: number;

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a UInt64Value. */
        type $Shape = cri.UInt64Value.$Properties;
    }

    /**
     * Properties of a KillRequest.
     * @deprecated Use cri.KillRequest.$Properties instead.
     */
    interface IKillRequest extends cri.KillRequest.$Properties {
    }

    /** Represents a KillRequest. */
    class KillRequest {

        /**
         * Constructs a new KillRequest.
         * @param [properties] Properties to set
         */
        constructor(properties?: cri.KillRequest.$Properties);

        /** Unknown fields preserved while decoding when enabled */
        $unknowns?: Uint8Array[];

        /** KillRequest containerId. */
        containerId: string;

        /** KillRequest signal. */
        signal: number;

        /**
         * Encodes the specified KillRequest message. Does not implicitly {@link cri.KillRequest.verify|verify} messages.
         * @param message KillRequest message or plain object to encode
         * @param [writer] Writer to encode to
         * @returns Writer
         */
        static encode(message: cri.KillRequest.$Properties, writer?: $protobuf.Writer): $protobuf.Writer;

        /**
         * Decodes a KillRequest message from the specified reader or buffer.
         * @param reader Reader or buffer to decode from
         * @param [length] Message length if known beforehand
         * @returns {cri.KillRequest & cri.KillRequest.$Shape} KillRequest
         * @throws {Error} If the payload is not a reader or valid buffer
         * @throws {$protobuf.util.ProtocolError} If required fields are missing
         */
        static decode(reader: ($protobuf.Reader|Uint8Array), length?: number): cri.KillRequest & cri.KillRequest.$Shape;
    }

    namespace KillRequest {

        /** Properties of a KillRequest. */
        interface $Properties {

            /** KillRequest containerId */
            containerId?: string;

            /** KillRequest signal */
            signal?: number;

            /** Unknown fields preserved while decoding when enabled */
            $unknowns?: Uint8Array[];
        }

        /** Shape of a KillRequest. */
        type $Shape = cri.KillRequest.$Properties;
    }
}
