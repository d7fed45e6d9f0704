package dev.larch.node.jobs.progress;

/**
 * Where a slice stands in one shard.
 *
 * @param position the {@code _seq_no} of the last document that it is through with
 * @param remaining how many documents lie ahead
 */
public record Place(long position, long remaining) {
    public static final Place START = new Place(-1, 0);
}
