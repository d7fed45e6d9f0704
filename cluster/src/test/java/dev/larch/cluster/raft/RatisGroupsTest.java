package dev.larch.cluster.raft;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroupContract;
import dev.larch.cluster.consensus.ConsensusGroups;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class RatisGroupsTest extends ConsensusGroupContract {
    @Override
    protected ConsensusGroups open(Path groupsFolder, NodeCalls calls) {
        System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.ratis", "error");
        return new RatisGroups(groupsFolder, calls, ELECTION_TIMEOUT);
    }
}
