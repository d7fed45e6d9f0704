package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Ticker;
import dev.larch.common.unit.Durations;
import java.time.Duration;
import java.util.concurrent.locks.ReentrantLock;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node as the master sees it: it applies what the master publishes, and notices when that stops. */
final class Following {
    private static final Logger LOG = LoggerFactory.getLogger(Following.class);

    private final ClusterNode localNode;
    private final AppliedState applied;
    private final Ticker ticker;
    private final Duration timeout;
    private final ReentrantLock receiving = new ReentrantLock();
    private long highestTerm;
    private Deadline patience;

    Following(ClusterNode localNode, AppliedState applied, NodeCalls calls) {
        this.localNode = localNode;
        this.applied = applied;
        this.ticker = calls.scheduler();
        this.patience = ticker.deadline(Duration.ZERO);
        this.timeout = ClusterSettings.NODE_TIMEOUT.get(applied.nodeSettings());
        calls.register(MemberCalls.Publish.class, Pool.VIRTUAL, this::receive);
    }

    private long receive(MemberCalls.Publish publish) {
        receiving.lock();
        try {
            if (publish.term() < highestTerm || !publish.ephemeralId().equals(localNode.ephemeralId())) {
                return MemberCalls.Publish.NOT_JOINED;
            }
            byte[] difference = publish.difference();
            ClusterState base = publish.baseVersion() == 0 ? ClusterState.EMPTY : applied.state();
            if (difference != null && base.version() == publish.baseVersion()) {
                applied.apply(StateDiff.fromBytes(difference).applyTo(base));
            }
            patience = ticker.deadline(timeout);
            follow(publish.master(), publish.term());
            return applied.state().version();
        } finally {
            receiving.unlock();
        }
    }

    /** Takes a node as the master, which may be this one, unless a later term is known. */
    void follow(String master, long term) {
        receiving.lock();
        try {
            if (term >= highestTerm && !master.equals(applied.masterId())) {
                ClusterNode node = applied.state().nodes().get(master);
                LOG.info("The master is [{}], in term {}", node == null ? master : node.name(), term);
                applied.setMaster(master);
            }
            highestTerm = Math.max(highestTerm, term);
        } finally {
            receiving.unlock();
        }
    }

    /** Stops taking a node as the master. */
    void lose(String nodeId, String reason) {
        receiving.lock();
        try {
            if (nodeId.equals(applied.masterId())) {
                LOG.info("The master is lost: {}", reason);
                applied.setMaster(null);
            }
        } finally {
            receiving.unlock();
        }
    }

    /**
     * Gives up a master that has been silent, and returns whether this node should look for one. It does so from half
     * the timeout on, since the silence may only mean that the master has dropped this node.
     */
    boolean checkSilence() {
        // While a state is being applied, the master is waiting for this node.
        if (receiving.tryLock()) {
            try {
                String master = applied.masterId();
                if (master == null || master.equals(localNode.id())) {
                    return master == null;
                }
                if (patience.hasPassed()) {
                    lose(master, "nothing has come from it for " + Durations.format(timeout));
                }
                return patience.remaining().compareTo(timeout.dividedBy(2)) < 0;
            } finally {
                receiving.unlock();
            }
        }
        return false;
    }
}
