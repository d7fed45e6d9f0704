package dev.larch.index.shard.commit;

/**
 * What a shard's state holds of migrations.
 *
 * @param attempt the last attempt to switch that the shard has seen
 * @param frozen whether that attempt still waits for its decision
 * @param migratedAt the mapping version of the last switch; 0 if there was none
 */
public record MigrationMarks(long attempt, boolean frozen, long migratedAt) {
    static final MigrationMarks NONE = new MigrationMarks(0, false, 0);

    public boolean isFrozenBy(long someAttempt) {
        return frozen && attempt == someAttempt;
    }
}
