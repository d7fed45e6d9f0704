package dev.larch.cluster.state;

/** From best to worst. */
public enum HealthStatus {
    /** Every copy serves. */
    GREEN,
    /** Every shard serves, but a replica is missing. */
    YELLOW,
    /** Some shard has no primary, or too few voters to take writes. */
    RED
}
