package dev.larch.cluster.consensus.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.consensus.ConsensusGroupContract;
import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.common.concurrent.Scheduler;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class ModelConsensusTest extends ConsensusGroupContract {
    private final ModelConsensus model = new ModelConsensus(Scheduler.system(), new Random(1), links);

    @Override
    protected ConsensusGroups open(Path groupsFolder, NodeCalls calls) {
        return model.open(calls.localNodeId(), groupsFolder, calls.scheduler(), ELECTION_TIMEOUT);
    }

    @AfterEach
    void theModelHasKeptItsOwnRules() {
        assertThat(model.violations()).isEmpty();
    }
}
