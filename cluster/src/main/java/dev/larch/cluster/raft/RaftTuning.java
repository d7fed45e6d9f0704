package dev.larch.cluster.raft;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.EntryBudget;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.RaftConfigKeys;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys.Log;
import org.apache.ratis.server.RaftServerConfigKeys.Rpc;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;

/** Ratis's settings, chosen so that a node can be in hundreds of groups. */
final class RaftTuning {
    /**
     * The most that one message to a follower carries: two of the largest frames, with room for Ratis's own headers.
     * Each member keeps a direct buffer of this size.
     */
    static final int BATCH_BYTES = 2 * (ConsensusGroup.LARGEST_FRAME_BYTES + 512);

    /** The open segment of a log stays on the heap, and only whole segments can be trimmed. */
    static final int SEGMENT_BYTES = 1024 * 1024;

    private static final int FRAMING_BYTES = 8;

    /** Ratis keeps a record of each untrimmed entry on the heap. */
    private static final int HEAP_BYTES_PER_ENTRY = 230;

    private static final int HEAP_PERCENT_FOR_ENTRIES = 4;

    private RaftTuning() {}

    static EntryBudget budgetOfHeap() {
        return new EntryBudget(
                Runtime.getRuntime().maxMemory() / 100 * HEAP_PERCENT_FOR_ENTRIES / HEAP_BYTES_PER_ENTRY);
    }

    static RaftProperties properties(Duration electionTimeout) {
        RaftProperties properties = new RaftProperties();
        RaftConfigKeys.Rpc.setType(properties, new RaftRpcType());
        tuneElections(properties, electionTimeout.toMillis());
        tuneLog(properties);
        RaftServerConfigKeys.Write.setByteLimit(properties, SizeInBytes.valueOf("2000MB"));
        RaftServerConfigKeys.Write.setElementLimit(properties, 65_536);
        RaftServerConfigKeys.RetryCache.setExpiryTime(properties, millis(1));
        RaftServerConfigKeys.Snapshot.setTriggerWhenStopEnabled(properties, false);
        RaftServerConfigKeys.Snapshot.setTriggerWhenRemoveEnabled(properties, false);
        RaftServerConfigKeys.ThreadPool.setProxyCached(properties, true);
        return properties;
    }

    private static void tuneElections(RaftProperties properties, long timeout) {
        Rpc.setTimeoutMin(properties, millis(timeout));
        Rpc.setTimeoutMax(properties, millis(timeout * 4 / 3));
        Rpc.setFirstElectionTimeoutMin(properties, millis(timeout / 3));
        Rpc.setFirstElectionTimeoutMax(properties, millis(timeout));
        Rpc.setSleepTime(properties, millis(timeout / 6));
        Rpc.setSlownessTimeout(properties, TimeDuration.ONE_DAY);
        RaftServerConfigKeys.setStagingTimeout(properties, millis(timeout * 3));
        RaftServerConfigKeys.LeaderElection.setLeaderStepDownWaitTime(properties, millis(timeout * 4 / 3));
        RaftServerConfigKeys.LeaderElection.setMemberMajorityAdd(properties, true);
        // Ratis would shut itself down after a long pause of the process; we want it to carry on.
        RaftServerConfigKeys.setCloseThreshold(properties, TimeDuration.valueOf(3650, TimeUnit.DAYS));
    }

    private static void tuneLog(RaftProperties properties) {
        Log.Appender.setBufferByteLimit(properties, SizeInBytes.valueOf(BATCH_BYTES));
        Log.Appender.setSnapshotChunkSizeMax(properties, SizeInBytes.ONE_KB);
        Log.setWriteBufferSize(properties, SizeInBytes.valueOf(BATCH_BYTES + FRAMING_BYTES));
        Log.setSegmentSizeMax(properties, SizeInBytes.valueOf(SEGMENT_BYTES));
        Log.setPreallocatedSize(properties, SizeInBytes.valueOf(64 * 1024));
        Log.setSegmentCacheNumMax(properties, 1);
        Log.setPurgeGap(properties, 1);
        Log.setLogMetadataEnabled(properties, false);
        // With this on, one failed append on a follower fails every later one. RaftRpc keeps appends in order instead.
        Log.setAppendEntriesComposeEnabled(properties, false);
        // LogInspection has dropped what a crash tore, so Ratis must never cut a log short by itself.
        Log.setCorruptionPolicy(properties, Log.CorruptionPolicy.EXCEPTION);
    }

    private static TimeDuration millis(long millis) {
        return TimeDuration.valueOf(Math.max(1, millis), TimeUnit.MILLISECONDS);
    }
}
