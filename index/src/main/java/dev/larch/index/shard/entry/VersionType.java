package dev.larch.index.shard.entry;

import dev.larch.common.error.LarchException;

/** Who numbers the versions of a document. */
public enum VersionType {
    /** The shard counts from 1. A given version must equal the current one. */
    INTERNAL,
    /** The client gives the version, which must be higher than the current one. */
    EXTERNAL,
    /** The client gives the version, which must not be lower than the current one. */
    EXTERNAL_GTE,
    /** The client gives the version, and it is not checked. */
    FORCE;

    public static VersionType parse(String name) {
        return switch (name) {
            case "internal" -> INTERNAL;
            case "external", "external_gt" -> EXTERNAL;
            case "external_gte" -> EXTERNAL_GTE;
            case "force" -> FORCE;
            default -> throw LarchException.illegalArgument("No version type match [" + name + "]");
        };
    }
}
