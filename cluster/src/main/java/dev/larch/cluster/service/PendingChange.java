package dev.larch.cluster.service;

import java.time.Duration;

/** A change of the cluster state that the master has not finished. */
public record PendingChange(long insertOrder, String source, boolean executing, Duration timeInQueue) {}
