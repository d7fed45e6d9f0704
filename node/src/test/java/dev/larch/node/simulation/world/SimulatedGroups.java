package dev.larch.node.simulation.world;

import dev.larch.cluster.consensus.ConsensusGroups;
import dev.larch.cluster.consensus.model.Links;
import dev.larch.cluster.consensus.model.ModelConsensus;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.node.simulation.network.SimulatedNetwork;
import dev.larch.node.simulation.time.Timeline;
import java.nio.file.Path;
import java.time.Duration;
import java.util.random.RandomGenerator;

/** The model that stands in for Ratis, on the wiring of the simulated network. */
final class SimulatedGroups implements Links {
    private final SimulatedNetwork network;
    private final ModelConsensus model;

    SimulatedGroups(Timeline timeline, RandomGenerator random, SimulatedNetwork network) {
        this.network = network;
        this.model = new ModelConsensus(timeline.newModel("consensus"), random, this);
    }

    ConsensusGroups open(String nodeId, Path groupsFolder, Scheduler process, Duration electionTimeout) {
        return model.open(nodeId, groupsFolder, process, electionTimeout);
    }

    void crashed(String nodeId) {
        model.crash(nodeId);
    }

    boolean crashAndLoseALog(String nodeId) {
        return model.crashAndLoseALog(nodeId);
    }

    /** The model notes what consensus rules out, as when a node has made a voter forget its log. */
    void check() {
        if (!model.violations().isEmpty()) {
            throw new AssertionError("consensus was broken: " + model.violations());
        }
    }

    @Override
    public boolean reaches(String fromId, String toId) {
        return network.wiring().reaches(network.machineOf(fromId), network.machineOf(toId));
    }

    @Override
    public Duration delay(String fromId, String toId) {
        return network.wiring().delay();
    }
}
