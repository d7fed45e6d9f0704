package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Starts a new cluster exactly once. The founder needs a pledge from a majority of the initial master nodes. A node
 * pledges durably, and to another founder only after the first has said that it gave up.
 */
final class Founding {
    private static final Duration ANSWER_WAIT = Duration.ofSeconds(2);

    private final List<String> initialMasters;
    private final NodeCalls calls;
    private final StateReplica replica;
    private final Supplier<MemberCalls.View> ownView;
    private final Path pledgeFile;
    private final ReentrantLock pledging = new ReentrantLock();
    private volatile boolean founding;

    Founding(
            Settings settings,
            DataFolder folder,
            NodeCalls calls,
            StateReplica replica,
            Supplier<MemberCalls.View> ownView) {
        this.initialMasters = ClusterSettings.INITIAL_MASTERS.get(settings).stream()
                .distinct()
                .toList();
        this.calls = calls;
        this.replica = replica;
        this.ownView = ownView;
        this.pledgeFile = folder.stateFolder().resolve("pledge.json");
        calls.register(MemberCalls.Pledge.class, Pool.VIRTUAL, this::pledge);
    }

    boolean isFounding() {
        return founding;
    }

    /** Founds the cluster if there is none and this node is the best to do so. Returns why not, or null if it did. */
    @Nullable
    String attempt(Collection<MemberCalls.View> views) {
        if (views.stream().anyMatch(MemberCalls.View::committed)) {
            return "the cluster exists, but no majority of its master-eligible nodes has elected one";
        }
        if (initialMasters.isEmpty()) {
            return "no node found belongs to a cluster, and [" + ClusterSettings.INITIAL_MASTERS.key() + "] is empty";
        }
        List<MemberCalls.View> listed = initialMasters.stream()
                .flatMap(name -> views.stream()
                        .filter(view -> isNamed(view.node(), name))
                        .limit(1))
                .distinct()
                .toList();
        if (!isMajority(listed.size())) {
            return "founding a cluster takes a majority of " + initialMasters;
        }
        // A node that has served alone brings its data into the cluster, which it can only do as the founder.
        MemberCalls.View best = Collections.min(
                listed,
                Comparator.comparing((MemberCalls.View view) -> view.clusterUuid() == null)
                        .thenComparing(view -> view.node().name())
                        .thenComparing(view -> view.node().id()));
        if (!best.node().id().equals(calls.localNodeId())) {
            return "it is for [" + best.node().name() + "] to found the cluster";
        }
        return collectPledges(listed) ? null : "too few of " + initialMasters + " are free to found a cluster";
    }

    private boolean collectPledges(List<MemberCalls.View> listed) {
        founding = true;
        try {
            MemberCalls.Pledge pledge = new MemberCalls.Pledge(calls.localNodeId());
            boolean agreed = pledge(pledge)
                    && isMajority(listed.stream()
                            .filter(view ->
                                    Boolean.TRUE.equals(calls.ask(view.node().id(), pledge, ANSWER_WAIT)))
                            .count());
            if (agreed) {
                replica.found(0, 1);
            }
            return agreed;
        } finally {
            founding = false;
        }
    }

    private boolean pledge(MemberCalls.Pledge request) {
        pledging.lock();
        try {
            return pledgeIfFree(request);
        } finally {
            pledging.unlock();
        }
    }

    private boolean pledgeIfFree(MemberCalls.Pledge request) {
        MemberCalls.View own = ownView.get();
        if (own.committed() || (own.clusterUuid() != null && !request.founder().equals(calls.localNodeId()))) {
            return false;
        }
        JsonObject earlier = DurableFiles.readJson(pledgeFile);
        String pledgee = earlier == null ? null : earlier.fields("pledge").requiredString("founder");
        if (request.founder().equals(pledgee)) {
            return true;
        }
        if (pledgee != null) {
            MemberCalls.View view = calls.ask(pledgee, new MemberCalls.Survey(own.node()), ANSWER_WAIT);
            if (view == null || view.founding() || view.committed()) {
                return false;
            }
        }
        DurableFiles.replace(pledgeFile, JsonText.bytes(JsonObject.of("founder", request.founder())));
        return true;
    }

    private boolean isMajority(long count) {
        return 2 * count > initialMasters.size();
    }

    private static boolean isNamed(ClusterNode node, String name) {
        return node.isMasterEligible()
                && List.of(node.name(), node.id(), node.transportAddress(), node.host())
                        .contains(name);
    }
}
