package dev.larch.cluster.raft;

import dev.larch.cluster.consensus.EntryBudget;
import dev.larch.cluster.group.TestGroup;
import java.nio.file.Path;
import java.time.Duration;

/** A group on Ratis, whose files and gates a test can reach. */
final class RatisTestGroup extends TestGroup {
    RatisTestGroup(Path folder, Duration electionTimeout, EntryBudget budget) {
        super(folder, (groups, calls) -> {
            System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.ratis", "error");
            return new RatisGroups(groups, calls, electionTimeout, budget);
        });
    }

    GroupFolder files(int node) {
        return ((RatisGroups) groups(node)).folderOf(id());
    }

    MemberGate gate(int node) {
        return ((RatisGroups) groups(node)).gateOf(id());
    }

    long flushedIndex(int node) {
        return ((RatisGroup) consensus(node)).division().getRaftLog().getFlushIndex();
    }
}
