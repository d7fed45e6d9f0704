package dev.larch.index.migration;

import java.util.List;

/**
 * What one step of a migration did on one copy of a shard.
 *
 * @param documents how many it read in this step
 * @param coveredSeqNo every document up to this sequence number has been read
 * @param remaining how many documents are above that
 * @param total how many the shard holds
 * @param firstMisfits the first few of the {@code misfitCount} documents that do not fit
 */
public record CopyProgress(
        long documents, long coveredSeqNo, long remaining, long total, long misfitCount, List<Misfit> firstMisfits) {
    public static final int MAX_MISFITS = 10;
}
