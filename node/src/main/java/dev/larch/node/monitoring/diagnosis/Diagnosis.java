package dev.larch.node.monitoring.diagnosis;

import dev.larch.cluster.state.HealthStatus;
import java.util.List;

/** What is wrong with a cluster, each list in the order of its causes, and the voters that hold no copy. */
public record Diagnosis(
        HealthStatus status,
        List<Problem> unavailable,
        List<Problem> unassigned,
        List<Problem> blocks,
        List<Witness> witnesses) {}
