package dev.larch.node.jobs.spec;

import dev.larch.node.indices.ActiveShardCount;
import dev.larch.script.ScriptSource;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A job's request, checked and typed.
 *
 * @param destination null unless the job is a reindex
 * @param maxDocs the most documents to write; {@link Long#MAX_VALUE} for all
 * @param slices how many parts run side by side, or {@link #AUTOMATIC}
 */
public record JobSpec(
        JobKind kind,
        JobSource source,
        @Nullable JobDestination destination,
        @Nullable ScriptSource script,
        @Nullable String pipeline,
        boolean abortOnConflict,
        long maxDocs,
        int slices,
        boolean refresh,
        Duration timeout,
        ActiveShardCount activeShards,
        JobConventions conventions) {

    /** One slice for each shard. */
    public static final int AUTOMATIC = 0;

    public static JobSpec parse(JobRequest request) {
        return new JobParser(request).parse();
    }

    public boolean isLimited() {
        return maxDocs != Long.MAX_VALUE;
    }
}
