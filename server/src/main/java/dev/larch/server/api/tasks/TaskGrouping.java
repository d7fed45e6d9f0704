package dev.larch.server.api.tasks;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonWriter;
import dev.larch.node.tasks.TaskId;
import dev.larch.node.tasks.TaskInfo;
import dev.larch.node.tasks.TaskListing;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The three shapes of a list of tasks. */
enum TaskGrouping {
    NODES,
    PARENTS,
    NONE;

    void write(TaskListing listing, ClusterState state, JsonWriter out) {
        out.beginObject();
        if (!listing.nodeFailures().isEmpty()) {
            out.field(
                    "node_failures",
                    listing.nodeFailures().stream().map(ErrorJson::describe).toList());
        }
        switch (this) {
            case NODES -> writeByNode(listing.tasks(), state, out);
            case PARENTS -> writeByParent(listing.tasks(), out);
            case NONE -> {
                out.beginArray("tasks");
                listing.tasks().forEach(task -> writeTree(task, Map.of(), out));
                out.endArray();
            }
        }
        out.endObject();
    }

    private static void writeByNode(List<TaskInfo> tasks, ClusterState state, JsonWriter out) {
        out.beginObject("nodes");
        tasks.stream()
                .collect(Collectors.groupingBy(TaskInfo::runsOn, TreeMap::new, Collectors.toList()))
                .forEach((id, own) -> {
                    out.beginObject(id);
                    ClusterNode node = state.nodes().get(id);
                    if (node != null) {
                        out.field("name", node.name()).field("transport_address", node.transportAddress());
                        out.field("host", node.host()).field("ip", node.transportAddress());
                        out.field("roles", new TreeSet<>(node.roles()));
                        out.fieldIfPresent("attributes", node.attributes().isEmpty() ? null : node.attributes());
                    }
                    writeById(own, Map.of(), out);
                    out.endObject();
                });
        out.endObject();
    }

    private static void writeByParent(List<TaskInfo> tasks, JsonWriter out) {
        Set<TaskId> listed = tasks.stream().map(TaskInfo::id).collect(Collectors.toSet());
        Map<TaskId, List<TaskInfo>> children = new HashMap<>();
        List<TaskInfo> roots = new ArrayList<>();
        for (TaskInfo task : tasks) {
            TaskId parent = task.parent();
            boolean isChild = parent != null && listed.contains(parent);
            (isChild ? children.computeIfAbsent(parent, _ -> new ArrayList<>()) : roots).add(task);
        }
        writeById(roots, children, out);
    }

    private static void writeById(List<TaskInfo> tasks, Map<TaskId, List<TaskInfo>> children, JsonWriter out) {
        out.beginObject("tasks");
        tasks.forEach(task -> writeTree(task, children, out.name(task.id().toString())));
        out.endObject();
    }

    private static void writeTree(TaskInfo task, Map<TaskId, List<TaskInfo>> children, JsonWriter out) {
        task.writeMembers(out.beginObject());
        List<TaskInfo> own = children.get(task.id());
        if (own != null) {
            out.beginArray("children");
            own.forEach(child -> writeTree(child, children, out));
            out.endArray();
        }
        out.endObject();
    }
}
