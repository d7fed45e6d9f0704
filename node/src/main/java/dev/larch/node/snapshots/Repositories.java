package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.common.text.Uuids;
import dev.larch.common.text.Wildcards;
import dev.larch.node.access.Block;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.names.IndexNames;
import dev.larch.node.snapshots.repository.RepositoryFolder;
import dev.larch.node.snapshots.repository.RepositorySettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The registered repositories. */
public final class Repositories {
    private static final String SECTION = "repositories";

    private final NodeCore core;
    private final Indices indices;
    private final ClusterService service;

    Repositories(NodeCore core, Indices indices) {
        this.indices = indices;
        this.core = core;
        this.service = core.cluster().service();
        service.register(PutRepository.class, Repositories::applyPut);
        service.register(DeleteRepository.class, Repositories::applyDelete);
        core.cluster().nodeCalls().register(Verify.class, Pool.VIRTUAL, this::verifyOnMaster);
        core.cluster().nodeCalls().register(Probe.class, Pool.VIRTUAL, this::probe);
    }

    /** The {@code type} and {@code settings} of the repositories that the names or patterns match; none means all. */
    public Map<String, JsonObject> find(List<String> patterns) {
        Map<String, JsonObject> found = new TreeMap<>(indices.state().section(SECTION));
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
        JsonObject registration = JsonObject.of("type", type).with("settings", settings.toFlatJson());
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

    RepositoryFolder open(String name) {
        return folder(name).open(true);
    }

    RepositoryFolder openForShard(String name) {
        return folder(name).open(false);
    }

    private RepositoryFolder folder(String name) {
        return new RepositoryFolder(RepositorySettings.parse(name, registration(name), core.settings()));
    }

    private JsonObject registration(String name) {
        JsonObject registration = indices.state().section(SECTION).get(name);
        if (registration == null) {
            throw missing(name);
        }
        return registration;
    }

    private static LarchException missing(String name) {
        return ErrorCode.REPOSITORY_MISSING.error("[" + name + "] missing");
    }

    private List<ClusterNode> verifyOnMaster(Verify call) {
        RepositorySettings settings = RepositorySettings.parse(call.name(), call.registration(), core.settings());
        new RepositoryFolder(settings).open(true);
        if (!call.everyNode()) {
            return List.of();
        }
        List<ClusterNode> nodes = indices.state().nodes().values().stream()
                .filter(node -> node.holdsData() || node.isMasterEligible())
                .toList();
        String token = "verify-" + Uuids.random();
        Path folder = settings.location().resolve(token);
        try {
            if (!settings.readOnly()) {
                Files.createDirectory(folder);
            }
            List<String> problems = new ArrayList<>();
            Probe probe = new Probe(call.name(), call.registration(), token);
            for (NodeAnswer<Boolean> answer : core.cluster()
                    .nodeCalls()
                    .onEach(nodes.stream().map(ClusterNode::id).toList(), probe)) {
                if (answer.failure() != null) {
                    problems.add("node [" + answer.nodeId() + "]: "
                            + answer.failure().reason());
                }
            }
            if (!problems.isEmpty()) {
                throw ErrorCode.REPOSITORY_VERIFICATION.error("[" + call.name() + "] " + problems);
            }
            return nodes;
        } catch (IOException failure) {
            throw ErrorCode.REPOSITORY_VERIFICATION.error(
                    "[" + call.name() + "] the master cannot write to [" + settings.location() + "]", failure);
        } finally {
            DurableFiles.delete(folder);
        }
    }

    private Boolean probe(Probe call) {
        RepositorySettings settings = RepositorySettings.parse(call.name(), call.registration(), core.settings());
        Path folder =
                settings.readOnly() ? settings.location() : settings.location().resolve(call.token());
        if (!Files.isDirectory(folder)) {
            throw ErrorCode.REPOSITORY_VERIFICATION.error(
                    "[" + settings.location() + "] does not exist, or is not shared with the master");
        }
        if (!settings.readOnly()) {
            DurableFiles.replace(folder.resolve(core.nodeId()), new byte[1]);
        }
        return true;
    }

    private static ClusterState applyPut(PutRepository change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        if (!change.registration().equals(state.section(SECTION).get(change.name()))) {
            requireUnused(state, change.name());
        }
        return state.withEntry(SECTION, change.name(), change.registration());
    }

    private static ClusterState applyDelete(DeleteRepository change, ClusterState state) {
        Block.checkCluster(state, IndexAccess.METADATA_WRITE);
        ClusterState changed = state;
        for (String name : state.section(SECTION).keySet()) {
            if (Wildcards.matches(change.pattern(), name)) {
                requireUnused(state, name);
                changed = changed.withEntry(SECTION, name, null);
            }
        }
        if (changed.section(SECTION).size() == state.section(SECTION).size()
                && !change.pattern().equals("*")) {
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

    private record PutRepository(String name, JsonObject registration) {}

    private record DeleteRepository(String pattern) {}

    private record Verify(String name, JsonObject registration, boolean everyNode) implements Call<List<ClusterNode>> {}

    private record Probe(String name, JsonObject registration, String token) implements Call<Boolean> {}
}
