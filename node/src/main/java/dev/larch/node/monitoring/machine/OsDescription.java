package dev.larch.node.monitoring.machine;

/** What does not change about a machine. */
public record OsDescription(String name, String prettyName, String architecture, String version, int processors) {}
