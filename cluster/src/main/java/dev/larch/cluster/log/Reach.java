package dev.larch.cluster.log;

/**
 * How far the files of a local log and its state machine are known to go. Files that hold less are damaged.
 *
 * @param generation of the shard; starting a shard afresh voids what was known of earlier ones
 * @param position the last entry that was synced
 * @param checkpointed whether there was a checkpoint, which may hold data that no entry has
 */
public record Reach(long generation, long position, boolean checkpointed) {
    public static Reach nothing(long generation) {
        return new Reach(generation, 0, false);
    }

    public boolean isNothing() {
        return position == 0 && !checkpointed;
    }

    public Reach withPosition(long changed) {
        return new Reach(generation, changed, checkpointed);
    }
}
