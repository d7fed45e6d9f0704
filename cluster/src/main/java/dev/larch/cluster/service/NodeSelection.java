package dev.larch.cluster.service;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.common.text.Scalars;
import dev.larch.common.text.Wildcards;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** Picks nodes as the {@code nodes} part of a path or parameter does. */
public final class NodeSelection {
    private NodeSelection() {}

    /**
     * The ids of the nodes, in order; no selector picks all. A selector is {@code _all}, {@code _local}, {@code _master},
     * an id, a pattern for names and addresses, {@code role:true} or {@code role:false} (which takes nodes out again), or
     * {@code attribute:pattern}.
     */
    public static SortedSet<String> resolve(ClusterService service, List<String> selectors) {
        Collection<ClusterNode> nodes = service.state().nodes().values();
        SortedSet<String> picked = new TreeSet<>();
        for (String selector : selectors.isEmpty() ? List.of("_all") : selectors) {
            String[] pair = selector.split(":", 2);
            boolean byRole = pair.length == 2 && isRole(pair[0]);
            boolean adds = !byRole || Scalars.parseBoolean(pair[1]);
            for (ClusterNode node : nodes) {
                if (byRole ? hasRole(node, pair[0]) : matches(service, node, selector, pair)) {
                    if (adds) {
                        picked.add(node.id());
                    } else {
                        picked.remove(node.id());
                    }
                }
            }
        }
        return picked;
    }

    private static boolean isRole(String name) {
        return Set.of("master", "data", "ingest", "remote_cluster_client", "coordinating_only")
                .contains(name);
    }

    private static boolean hasRole(ClusterNode node, String role) {
        return switch (role) {
            case "coordinating_only" -> node.roles().isEmpty();
            case "data" -> node.holdsData();
            default -> node.roles().contains(role);
        };
    }

    private static boolean matches(ClusterService service, ClusterNode node, String selector, String[] pair) {
        return switch (selector) {
            case "_all" -> true;
            case "_local" -> node.id().equals(service.localNode().id());
            case "_master" -> node.id().equals(service.masterId());
            default ->
                node.id().equals(selector)
                        || Wildcards.matches(selector, node.name())
                        || Wildcards.matches(selector, node.host())
                        || (pair.length == 2
                                && node.attributes().entrySet().stream()
                                        .anyMatch(attribute -> Wildcards.matches(pair[0], attribute.getKey())
                                                && Wildcards.matches(pair[1], attribute.getValue())));
        };
    }
}
