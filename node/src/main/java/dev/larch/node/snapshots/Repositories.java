package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.Section;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexNames;
import dev.larch.node.repository.Registration;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.RepositorySettings;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.repository.SharingCheck;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The registered repositories. */
public final class Repositories {
    private static final Section<Registration> SECTION = Registration.SECTION;

    private final ClusterService service;
    private final NodeCalls nodeCalls;
    private final Settings nodeSettings;
    private final RandomGenerator random;

    public Repositories(ClusterService service, NodeCalls nodeCalls, Settings nodeSettings, RandomGenerator random) {
        this.service = service;
        this.nodeCalls = nodeCalls;
        this.nodeSettings = nodeSettings;
        this.random = random;
        service.register(PutRepository.class, Repositories::applyPut);
        service.register(DeleteRepository.class, Repositories::applyDelete);
        nodeCalls.register(Verify.class, Pool.VIRTUAL, this::verifyOnMaster);
        nodeCalls.register(Probe.class, Pool.VIRTUAL, this::probe);
    }

    /** The {@code type} and {@code settings} of the repositories that the names or patterns match; none means all. */
    public Map<String, JsonObject> find(List<String> patterns) {
        Map<String, JsonObject> found = new TreeMap<>();
        SECTION.in(service.state()).forEach((name, registration) -> found.put(name, registration.toJson()));
        if (!patterns.isEmpty() && !patterns.equals(List.of("_all"))) {
            patterns.stream().filter(pattern -> !Wildcards.isPattern(pattern)).forEach(this::registration);
            found.keySet().removeIf(name -> !Wildcards.matchesAny(patterns, name));
        }
        return found;
    }

    /** Registers the repository, or changes it. Without {@code verify} only the master must be able to use it. */
    public boolean put(String name, String type, Settings settings, boolean verify, ChangeTimeouts timeouts) {
        String problem = name.startsWith("_") ? "must not start with '_'" : IndexNames.characterProblem(name);
        if (problem != null) {
            throw RepositorySettings.refused(name, problem);
        }
        Registration registration = new Registration(type, settings.toFlatJson());
        service.onMaster(new Verify(name, registration, verify), timeouts.master());
        return service.submitAcknowledged(
                        new PutRepository(name, registration), timeouts.master(), timeouts.acknowledge())
                .acknowledged();
    }

    /** Forgets repositories. Their files stay. */
    public boolean delete(String pattern, ChangeTimeouts timeouts) {
        return service.submitAcknowledged(new DeleteRepository(pattern), timeouts.master(), timeouts.acknowledge())
                .acknowledged();
    }

    /** Returns the nodes that share the folder, which are all that need to. */
    public List<ClusterNode> verify(String name, Duration masterTimeout) {
        return service.onMaster(new Verify(name, registration(name), true), masterTimeout);
    }

    Repository open(String name) {
        return open(name, registration(name), true);
    }

    Repository openForShard(String name) {
        return open(name, registration(name), false);
    }

    private Repository open(String name, Registration registration, boolean founds) {
        RepositorySettings settings = RepositorySettings.parse(name, registration, nodeSettings);
        return Repository.open(settings, settings.openStore(random), founds);
    }

    private Registration registration(String name) {
        Registration registration = SECTION.get(service.state(), name);
        if (registration == null) {
            throw missing(name);
        }
        return registration;
    }

    private static LarchException missing(String name) {
        return ErrorCode.REPOSITORY_MISSING.error("[" + name + "] missing");
    }

    private List<ClusterNode> verifyOnMaster(Verify call) {
        RepositorySettings settings =
                open(call.name(), call.registration(), true).settings();
        if (!call.everyNode()) {
            return List.of();
        }
        List<ClusterNode> nodes = service.state().nodes().values().stream()
                .filter(node -> node.holdsData() || node.isMasterEligible())
                .toList();
        String token = "verify-" + RandomIds.next(random);
        Probe probe = new Probe(call.name(), call.registration(), token);
        List<String> nodeIds = nodes.stream().map(ClusterNode::id).toList();
        List<String> problems = new SharingCheck(settings, settings.openStore(random), token)
                .onMaster(() -> nodeCalls.onEach(nodeIds, probe)).stream()
                        .flatMap(answer -> Stream.ofNullable(answer.failure())
                                .map(failure -> "node [" + answer.nodeId() + "]: " + failure.reason()))
                        .toList();
        if (!problems.isEmpty()) {
            throw ErrorCode.REPOSITORY_VERIFICATION.error("[" + call.name() + "] " + problems);
        }
        return nodes;
    }

    private Boolean probe(Probe call) {
        RepositorySettings settings = RepositorySettings.parse(call.name(), call.registration(), nodeSettings);
        new SharingCheck(settings, settings.openStore(random), call.token())
                .onNode(service.localNode().id());
        return true;
    }

    private static ClusterState applyPut(PutRepository change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        if (!change.registration().equals(SECTION.get(state, change.name()))) {
            requireUnused(state, change.name());
        }
        return SECTION.put(state, change.name(), change.registration());
    }

    private static ClusterState applyDelete(DeleteRepository change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        ClusterState changed = state;
        for (String name : SECTION.keys(state)) {
            if (Wildcards.matches(change.pattern(), name)) {
                requireUnused(state, name);
                changed = SECTION.remove(changed, name);
            }
        }
        if (!SECTION.changed(state, changed) && !change.pattern().equals("*")) {
            throw missing(change.pattern());
        }
        return changed;
    }

    private static void requireUnused(ClusterState state, String name) {
        if (RunningSnapshot.all(state).stream()
                        .anyMatch(snapshot -> snapshot.repository().equals(name))
                || RestoreSource.inUse(state).stream()
                        .anyMatch(source -> source.repository().equals(name))) {
            throw ErrorCode.ILLEGAL_STATE
                    .error("trying to modify or unregister repository [" + name + "] that is currently used")
                    .withStatus(409);
        }
    }

    private record PutRepository(String name, Registration registration) {}

    private record DeleteRepository(String pattern) {}

    private record Verify(String name, Registration registration, boolean everyNode)
            implements Call<List<ClusterNode>> {}

    private record Probe(String name, Registration registration, String token) implements Call<Boolean> {}
}
