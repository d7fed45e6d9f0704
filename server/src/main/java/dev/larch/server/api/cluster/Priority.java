package dev.larch.server.api.cluster;

/** The priorities that clients may name. The master runs changes in their order of arrival. */
enum Priority {
    IMMEDIATE,
    URGENT,
    HIGH,
    NORMAL,
    LOW,
    LANGUID
}
